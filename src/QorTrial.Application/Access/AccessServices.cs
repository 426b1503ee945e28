using Marten;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using QorTrial.Application.Audit;
using QorTrial.Application.Studies;

namespace QorTrial.Application.Access;

internal static class AccessServices
{
    /// <summary>Of PBKDF2 with HMAC-SHA512. Raising it renews each hash at its next use.</summary>
    private const int HashIterations = 220_000;

    public static void AddAccess(this IServiceCollection services)
    {
        services
            .AddSingleton(provider => new AccessLedger(
                provider.GetRequiredService<Ledger>(),
                provider.GetRequiredService<RefusalLog>()
            )
            {
                OnLockout = provider.GetRequiredService<LockoutReaction>(),
            })
            .AddSingleton<AccessLog>()
            .AddSingleton<Accounts>()
            .AddSingleton<AccountQueries>()
            .AddSingleton<Operator>();
        services
            .AddSingleton<Passwords>()
            .AddSingleton<Sessions>()
            .AddSingleton<SignIn>()
            .AddSingleton(provider => new Joining(
                provider.GetRequiredService<IDocumentStore>(),
                provider.GetRequiredService<AccessLedger>(),
                provider.GetRequiredService<Passwords>()
            )
            {
                Studies = provider.GetRequiredService<StudyCatalog>(),
            })
            .AddSingleton<OwnLogin>()
            .AddSingleton<Reauthentication>();
        services.AddSingleton(SessionLimits.Default);
        services.Configure<PasswordHasherOptions>(hasher => hasher.IterationCount = HashIterations);

        services.ConfigureMarten(AddDocuments);
        services.AddHostedService<FirstAdminStart>().AddHostedService<ProtectionKeysStart>();
        services.AddDataProtection().SetApplicationName("qortrial");
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<NpgsqlDataSource>((keys, database) => keys.XmlRepository = new ProtectionKeys(database));
    }

    private static void AddDocuments(Marten.StoreOptions options)
    {
        options.Schema.For<ApiToken>().DocumentAlias("api_token");
        options.Schema.For<Login>().DocumentAlias(Login.Table.Alias).Index(login => login.Account);
        options.Schema.For<BrowserSession>().DocumentAlias(BrowserSession.Table.Alias).Index(open => open.Account);
        options.Schema.For<Invitation>().DocumentAlias(Invitation.Table.Alias);
        options.Schema.For<ProtectionKey>().DocumentAlias(ProtectionKey.Table.Alias);
    }
}
