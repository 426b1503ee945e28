using QorTrial.Application.Flow;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Committee;

/// <summary>A figure of the participant flow, with the causes that it breaks down into.</summary>
public sealed record FlowBox(string Label, long Count, string Link, IReadOnlyList<FlowBox> Causes);

/// <summary>The figures of the flow, in the order of the diagram.</summary>
/// <param name="Left">Screened, and not enrolled.</param>
/// <param name="Outcomes">Enrolled, and not withdrawn.</param>
public sealed record FlowBoxes(
    FlowBox Screened,
    IReadOnlyList<FlowBox> Left,
    FlowBox Enrolled,
    FlowBox Withdrawn,
    IReadOnlyList<FlowBox> Outcomes
)
{
    public IEnumerable<FlowBox> All => [Screened, .. Left, Enrolled, Withdrawn, .. Outcomes];

    public static FlowBoxes Of(FlowReport flow, PageCall call)
    {
        var study = call.Scope.Study;
        FlowBox ByStatus(string label, long count, string status, params FlowBox[] causes) =>
            new(label, count, call.People(("status", status)), causes);

        FlowBox[] Causes(IReadOnlyDictionary<string, long> counts, string filter, Func<string, string> label) =>
            [
                .. counts
                    .OrderByDescending(cause => cause.Value)
                    .Select(cause => new FlowBox(label(cause.Key), cause.Value, call.People((filter, cause.Key)), [])),
            ];

        string Reason(string id) =>
            Words.WithdrawalReason(study, id)
            + (
                study.Latest.WithdrawalReasons.Any(reason => reason.Id == id && reason.KeepsFollowUp)
                    ? " (still followed up, so counted below)"
                    : ""
            );

        var excluded = ByStatus(
            "Excluded",
            flow.Excluded,
            "excluded",
            Causes(flow.ExcludedBy, "criterion", id => $"Not met: {Words.Criterion(study, id)}")
        );
        return new(
            new("Screened", flow.Screened, call.People(), []),
            flow.Eligible > 0 ? [excluded, ByStatus("Eligible, not enrolled", flow.Eligible, "eligible")] : [excluded],
            new("Enrolled", flow.Enrolled, call.People(("only", "enrolled")), []),
            ByStatus("Withdrawn", flow.Withdrawn, "withdrawn", Causes(flow.WithdrawnBy, "reason", Reason)),
            [
                ByStatus("Active", flow.Active, "active"),
                ByStatus("Completed", flow.Completed, "completed"),
                ByStatus("Incomplete", flow.Incomplete, "incomplete"),
            ]
        );
    }
}
