using QorTrial.Application.Flow;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain.Studies;
using QorTrial.Web.Pages.Kit;

namespace QorTrial.Web.Pages.Committee;

/// <summary>A figure of the participant flow, with the causes that it breaks down into.</summary>
/// <param name="Link">Empty for a figure of one arm, since the list of participants knows no arms.</param>
public sealed record FlowBox(string Label, long Count, string Link, IReadOnlyList<FlowBox> Causes);

/// <summary>The figures of the flow, in the order of the diagram.</summary>
/// <param name="Left">Screened, and not enrolled.</param>
/// <param name="Withdrawn">In a study with arms, this and the outcomes count only those who were randomised.</param>
/// <param name="Outcomes">Enrolled, and not withdrawn.</param>
public sealed record FlowBoxes(
    FlowBox Screened,
    IReadOnlyList<FlowBox> Left,
    FlowBox Enrolled,
    FlowBox Withdrawn,
    IReadOnlyList<FlowBox> Outcomes
)
{
    /// <summary>Gives the address of the list of a group's people, narrowed by one more filter.</summary>
    private delegate string LinkTo(string filter, string value);

    public IEnumerable<FlowBox> All => [.. Stages.SelectMany(stage => stage.Sides.Prepend(stage.Box)), .. Outcomes];

    /// <summary>Each stage, with the boxes of those who went no further.</summary>
    internal List<(FlowBox Box, IReadOnlyList<FlowBox> Sides)> Stages =>
        Randomisation is var (randomised, notRandomised)
            ? [(Screened, Left), (Enrolled, [notRandomised]), (randomised, [Withdrawn])]
            : [(Screened, Left), (Enrolled, [Withdrawn])];

    /// <summary>Empty unless the flow is shown by arm.</summary>
    internal IReadOnlyList<ArmBoxes> Arms { get; private init; } = [];

    private (FlowBox Randomised, FlowBox NotRandomised)? Randomisation { get; init; }

    public static FlowBoxes Of(FlowReport flow, PageCall call)
    {
        var study = call.Scope.Study;
        string Everyone(string filter, string value) => call.People((filter, value));
        LinkTo Among(Passage only) => (filter, value) => call.People(("only", only.Name()), (filter, value));
        FlowBox Only(string label, long count, Passage only, params FlowBox[] causes) =>
            new(label, count, Everyone("only", only.Name()), causes);

        var failed = Causes(flow.ExcludedBy, "criterion", id => $"Not met: {Words.Criterion(study, id)}", Everyone);
        var excluded = new FlowBox("Excluded", flow.Excluded, Everyone("status", "excluded"), failed);
        var eligible = new FlowBox("Eligible, not enrolled", flow.Eligible, Everyone("status", "eligible"), []);
        var (followed, link) = flow.Pooled is null
            ? (new GroupFlow(flow.Active, flow.Withdrawn, flow.Completed, flow.Incomplete, flow.WithdrawnBy), Everyone)
            : (flow.Pooled.Randomised, Among(Passage.Randomised));
        var boxes = new FlowBoxes(
            new("Screened", flow.Screened, call.People(), []),
            flow.Eligible > 0 ? [excluded, eligible] : [excluded],
            Only("Enrolled", flow.Enrolled, Passage.Enrolled),
            WithdrawnOf(followed, study, link),
            OutcomesOf(followed, link)
        );
        if (flow.Pooled is not var (randomised, waiting, inError))
        {
            return boxes;
        }

        var unallocated = Among(Passage.NotRandomised);
        FlowBox[] whyNot =
        [
            .. OutcomesOf(waiting, unallocated).Where(outcome => outcome.Count > 0),
            .. WithdrawnOf(waiting, study, unallocated)
                .Causes.Select(reason => reason with { Label = $"Withdrawn: {reason.Label}" }),
        ];
        return boxes with
        {
            Randomisation = (
                Only(
                    "Randomised",
                    randomised.Count,
                    Passage.Randomised,
                    inError > 0 ? [Only("In error (still counted below)", inError, Passage.RandomisedInError)] : []
                ),
                Only("Not randomised", waiting.Count, Passage.NotRandomised, whyNot)
            ),
            Arms =
            [
                .. (flow.Arms ?? []).Select(arm => new ArmBoxes(
                    arm.Label,
                    new(
                        "Allocated",
                        arm.Allocated,
                        "",
                        inError > 0 ? [new("Of them in error", arm.InError, "", [])] : []
                    ),
                    WithdrawnOf(arm, study, (_, _) => ""),
                    OutcomesOf(arm, (_, _) => "")
                )),
            ],
        };
    }

    private static FlowBox WithdrawnOf(GroupFlow group, Study study, LinkTo link)
    {
        string Reason(string id) =>
            Words.WithdrawalReason(study, id)
            + (
                study.Latest.WithdrawalReasons.Any(reason => reason.Id == id && reason.KeepsFollowUp)
                    ? " (still followed up, so counted below)"
                    : ""
            );

        return new(
            "Withdrawn",
            group.Withdrawn,
            link("status", "withdrawn"),
            Causes(group.WithdrawnBy, "reason", Reason, link)
        );
    }

    private static FlowBox[] OutcomesOf(GroupFlow group, LinkTo link) =>
        [
            new("Active", group.Active, link("status", "active"), []),
            new("Completed", group.Completed, link("status", "completed"), []),
            new("Incomplete", group.Incomplete, link("status", "incomplete"), []),
        ];

    private static FlowBox[] Causes(
        IReadOnlyDictionary<string, long> counts,
        string filter,
        Func<string, string> label,
        LinkTo link
    ) =>
        [
            .. counts
                .OrderByDescending(cause => cause.Value)
                .Select(cause => new FlowBox(label(cause.Key), cause.Value, link(filter, cause.Key), [])),
        ];
}

/// <summary>One arm's column of the flow.</summary>
internal sealed record ArmBoxes(string Label, FlowBox Allocated, FlowBox Withdrawn, IReadOnlyList<FlowBox> Outcomes);
