using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Studies;
using QorTrial.Trial.Access;
using QorTrial.Trial.Views;

namespace QorTrial.Application.Allocation;

internal static class AllocationServices
{
    public static void AddAllocation(this IServiceCollection services)
    {
        services.AddSingleton<AllocationQueries>().AddSingleton<DesignQuery>();
        services.AddList("randomised", RandomisedItem.RowsOf);
        services.AddRequestHandler<SetDesign, DesignReceipt, DesignHandler>();
        services.AddRequestHandler<UploadList, DesignReceipt, DesignHandler>();
        services.AddRequestHandler<RandomiseParticipant, RandomisationReceipt, RandomiseParticipantHandler>();
        services.AddRequestHandler<UnblindParticipant, EmergencyArm, UnblindParticipantHandler>();
        services.AddRequestHandler<UnblindStudy, StudySummary, UnblindStudyHandler>();
    }
}
