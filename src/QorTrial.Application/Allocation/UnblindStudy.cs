using FluentValidation;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Access;
using Wolverine;

namespace QorTrial.Application.Allocation;

/// <summary>
/// Opens the arms, the design and the seed to every role, for good. An open study has only the last two left to open.
/// </summary>
internal sealed record UnblindStudy(Caller Caller, string Study, string Reason) : Request<StudySummary>(Caller);

internal sealed class UnblindStudyHandler(StudyWriter writer) : IRequestHandler<UnblindStudy, StudySummary>
{
    private static readonly InlineValidator<UnblindStudy> Shape = new()
    {
        rules => rules.RuleFor(request => request.Reason).RequiredText(),
    };

    public Task<Outcome<StudySummary>> HandleAsync(
        UnblindStudy request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    ) =>
        writer.ChangeAsync(
            request,
            request.Study,
            session,
            study => Task.FromResult(Decide(request, study)),
            cancellation
        );

    private static Outcome<StudyEvent[]> Decide(UnblindStudy request, Study study)
    {
        StudyEvent[] events = study.Unblinded ? [] : [new StudyUnblinded(request.Reason)];
        return Shape.Refuse(request)
            ?? study.RefuseUnlessRandomised()
            ?? (
                study.Locked || study.Unblinded
                    ? (Outcome<StudyEvent[]>)events
                    : Refusal.Conflict(
                        "not-locked",
                        "study",
                        "Lock the study first, so that no data is changed by someone who knows the arms."
                    )
            );
    }
}
