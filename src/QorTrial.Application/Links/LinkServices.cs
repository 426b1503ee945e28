using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Wording;
using QorTrial.Trial.Writing;

namespace QorTrial.Application.Links;

internal static class LinkServices
{
    public static void AddLinks(this IServiceCollection services) =>
        services
            .ConfigureMarten(AddDocuments)
            .AddSingleton(provider => new LinkWording(
                provider.GetRequiredService<WordingQueries>(),
                isDemo: provider.GetService<DemoPeople>() is not null
            ))
            .AddSingleton<IChangeReaction, DraftErasure>()
            .AddSingleton<LinkIssuer>()
            .AddSingleton<LinkQuery>()
            .AddSingleton<Sittings>();

    private static void AddDocuments(StoreOptions options)
    {
        options.Schema.For<ParticipantLink>().DocumentAlias("link").Index(link => link.ParticipantKey);
        options.Schema.For<Draft>().DocumentAlias("draft").Index(draft => draft.ParticipantKey);
    }
}
