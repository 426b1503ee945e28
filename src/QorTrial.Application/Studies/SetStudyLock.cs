using FluentValidation;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Studies;

/// <summary>Locks or unlocks the whole study. Participants' own locks stay as they are.</summary>
public sealed record SetStudyLock(Caller Caller, string Study, bool Locked, string Reason)
    : Request<StudySummary>(Caller);

public static class SetStudyLockHandler
{
    private static readonly InlineValidator<SetStudyLock> Shape = new()
    {
        rules => rules.RuleFor(request => request.Reason).RequiredText(),
    };

    public static Task<Outcome<StudySummary>> Handle(
        SetStudyLock request,
        IDocumentSession session,
        StudyWriter writer,
        CancellationToken cancellation
    ) =>
        writer.ChangeAsync(
            request,
            request.Study,
            session,
            study => Task.FromResult(Decide(request, study)),
            cancellation
        );

    private static Outcome<StudyEvent[]> Decide(SetStudyLock request, Study study)
    {
        StudyEvent[] events =
            study.Locked == request.Locked ? []
            : request.Locked ? [new StudyLocked(request.Reason)]
            : [new StudyUnlocked(request.Reason)];
        return Shape.Refuse(request) ?? (Outcome<StudyEvent[]>)events;
    }
}
