using Microsoft.Extensions.DependencyInjection;
using QorTrial.Trial.Views;
using QorTrial.Trial.Writing;

namespace QorTrial.Application.Participants;

internal static class ParticipantServices
{
    public static void AddParticipants(this IServiceCollection services)
    {
        services.AddSingleton(provider => new ParticipantWriter(provider.GetRequiredService<WritePath>()));
        services.AddSingleton<ParticipantQueries>();
        services.AddList("participant", ParticipantItem.RowsOf);
    }
}
