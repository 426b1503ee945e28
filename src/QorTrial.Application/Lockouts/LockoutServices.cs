using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;

namespace QorTrial.Application.Lockouts;

internal static class LockoutServices
{
    public static void AddLockouts(this IServiceCollection services)
    {
        services.AddSingleton<LockoutAlarm>().AddSingleton<LockoutLog>();

        // The alarm is made at the first lockout, because the operator's commands have accounts but no messaging.
        services.AddSingleton<LockoutReaction>(provider =>
            (session, account, at, until) =>
                provider.GetRequiredService<LockoutAlarm>().StageAsync(session, account, at, until)
        );
        services.ConfigureMarten(options =>
        {
            options.Schema.For<Lockout>().DocumentAlias("lockout");
            options.Schema.For<UnseenLockout>().DocumentAlias("unseen_lockout").Index(unseen => unseen.Admin);
        });
    }
}
