using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>What the sender of a randomisation says.</summary>
/// <param name="Arm">Only if another system allocated, as is the date.</param>
/// <param name="Strata">
/// The levels that the sender has seen and confirmed. If the participant's differ from them, nothing is drawn.
/// </param>
internal sealed record RandomisationRequest(
    string? Arm = null,
    LocalDate? Date = null,
    IReadOnlyDictionary<string, string>? Strata = null
);

/// <summary>Allocates an enrolled, eligible participant to an arm, once.</summary>
/// <param name="Allocator">As it stands. No other allocation may be made until this one is stored or refused.</param>
/// <param name="Salt">Random, and used only here.</param>
/// <param name="DigestOf">Gives the hash of an event's data.</param>
internal sealed record Randomise(
    RandomisationRequest Request,
    Allocator Allocator,
    string Salt,
    Func<BlindEvent, string> DigestOf
) : ParticipantCommand
{
    internal override Right Right => Right.Randomise;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape => Shapes.NoRules;

    internal override Decision Decide(Casebook casebook)
    {
        var entrant = Readiness.Of(casebook, Request.Date);
        if (entrant.IsRefused)
        {
            return entrant.Refusal;
        }

        var plan = casebook.Protocol.Randomisation!;
        var arm =
            plan.Method == AllocationMethod.External
                ? Given(casebook, entrant.Value)
                : RefuseOtherStrata(entrant.Value) ?? Drawn(plan, entrant.Value);
        if (arm.IsRefused)
        {
            return arm.Refusal;
        }

        var (arms, strata) = entrant.Value;
        var allocation = new ArmAllocated(
            Salt,
            Allocator.NextNumber,
            casebook.Participant.Key,
            plan.Method,
            arms,
            strata,
            arm.Value
        );
        return new ParticipantRandomised(
            allocation.Number,
            Request.Date ?? casebook.Today,
            plan.Method,
            casebook.Participant.ProtocolVersion,
            strata,
            DigestOf(allocation),
            plan.Blinding == Blinding.Open ? arm.Value : null
        )
        {
            Allocation = allocation,
            FewRowsLeft =
                plan.Method == AllocationMethod.List
                    ? ((AllocationList)Allocator.Method!).WarningAfter(entrant.Value)
                    : null,
        };
    }

    private Refusal? RefuseOtherStrata(Entrant entrant) =>
        Request.Strata is null || Entrant.KeyOf(Request.Strata) == Entrant.KeyOf(entrant.Strata)
            ? null
            : Refusal.Conflict(
                "strata-changed",
                "strata",
                $"These are not the participant's strata. They are in {Designs.Describe(entrant.Strata)}. "
                    + "Check that, and then randomise."
            );

    private Outcome<string> Drawn(RandomisationPlan plan, Entrant entrant) =>
        Request is not { Arm: null, Date: null }
            ? Refusal.Invalid(
                Request.Arm is null ? "date" : "arm",
                "In this study QorTrial allocates the arm, at the moment of the request. Give no arm and no date."
            )
        : Allocator.Method?.Kind != plan.Method ? Designs.NotSet(plan.Method)
        : Allocator.Draw(plan.Method, entrant)?.Arm
            ?? (Outcome<string>)
                Refusal.Conflict(
                    "list-empty",
                    "study",
                    $"The allocation list has no row left for {Designs.Describe(entrant.Strata)}. "
                        + "Ask the study's statistician to upload a longer list, and then try again."
                );

    private Outcome<string> Given(Casebook casebook, Entrant entrant)
    {
        var (known, enrolledOn) = (entrant.Arms.Select(share => share.Arm).ToList(), casebook.Participant.EnrolledOn);
        return Request.Arm is null
                ? Refusal.Invalid(
                    "arm",
                    $"Another system allocates in this study. Give the arm that it chose: {string.Join(" or ", known)}."
                )
            : !known.Contains(Request.Arm) ? Refusal.Unknown("arm", Request.Arm, known)
            : Request.Date is not { } date
                ? Refusal.Invalid("date", "Give the date on which the other system allocated.")
            : date < enrolledOn
                ? Refusal.Conflict(
                    "out-of-order",
                    "date",
                    $"Randomisation cannot precede enrollment, on {enrolledOn.Value.Iso()}."
                )
            : casebook.RefuseFuture("date", date) ?? (Outcome<string>)Request.Arm;
    }
}
