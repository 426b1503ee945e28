using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Writing;

namespace QorTrial.Application.Unfinished;

internal static class UnfinishedServices
{
    public static void AddUnfinishedForms(this IServiceCollection services) =>
        services
            .ConfigureMarten(options =>
                options
                    .Schema.For<UnfinishedForm>()
                    .DocumentAlias("unfinished_form")
                    .Index(form => form.ParticipantKey)
                    .Index(form => form.Study)
            )
            .AddSingleton<UnfinishedForms>()
            .AddSingleton<IChangeReaction, UnfinishedUpkeep>();
}
