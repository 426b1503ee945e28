using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Schedules;
using QorTrial.Trial.Writing;
using Wolverine;

namespace QorTrial.Application.Links;

/// <summary>The participant sends what they have answered of one form.</summary>
public sealed record SubmitDraft(Caller Caller, string LinkKey, string ParticipantKey, string Instrument)
    : Request<DraftReceipt>(Caller)
{
    public static SubmitDraft Of(Sitting sitting, OpenForm form) =>
        new(new(sitting.Link.Actor, []), sitting.Key, sitting.Link.ParticipantKey, form.Id);
}

/// <param name="Stored">False if the form had come already, as after a double tap, or the link has stopped.</param>
public sealed record DraftReceipt(bool Stored);

/// <summary>Takes the draft of a form through the <see cref="WritePath"/>, as a submission.</summary>
public static class SubmitDraftHandler
{
    /// <summary>Ends the write without storing anything. The participant is not shown it.</summary>
    private static readonly Refusal NotOpen = Refusal.Conflict(
        "not-open",
        "link",
        "The form has come already, or the link has stopped."
    );

    public static async Task<Outcome<DraftReceipt>> Handle(
        SubmitDraft request,
        IDocumentSession session,
        IMessageBus bus,
        Sittings sittings,
        ParticipantWriter writer,
        Ledger ledger,
        CancellationToken cancellation
    )
    {
        if (await session.LoadAsync<ParticipantLink>(request.LinkKey, cancellation) is not { } link)
        {
            return new DraftReceipt(Stored: false);
        }

        async ValueTask<Refusal?> SubmitAsync(ParticipantChange change)
        {
            // Read the link again, since it may have been revoked while this waited for the participant's lock.
            var present = await session.LoadAsync<ParticipantLink>(link.Id, cancellation);
            if (
                (await sittings.OfAsync(session, present!, change.Stored, cancellation)).Find(request.Instrument)
                is not { } form
            )
            {
                return NotOpen;
            }

            var completedAt = Moment.Of(Instant.Min(ledger.Now, change.Before.Now));
            var submit = Submit.Of(new(link.Visit, form.Id), completedAt, GivenValues.Of(form.Answers.Values));
            return change.Apply(submit.AskedIn(form.Form.Used) with { SecondsToComplete = form.Draft.Seconds });
        }

        var write = new ParticipantWrite
        {
            Study = link.Study,
            Origin = WriteOrigin.Link,
            Author = Author.LinkHolder(link.Actor),
            Target = sittings.TargetOf(session, link),
            DecideAsync = SubmitAsync,
            StageAlsoAsync = (committing, _, _) =>
                DeleteDrafts(committing, link.ParticipantKey, link.Visit, request.Instrument),
            Transaction = WriteTransaction.Own(session, bus),
        };

        var written = await writer.Path.WriteAsync(write, cancellation);
        return written.Refusal == NotOpen
            ? new DraftReceipt(Stored: false)
            : written.Select(_ => new DraftReceipt(Stored: true));
    }

    /// <summary>The participant may have begun the same form through other links too.</summary>
    private static ValueTask DeleteDrafts(
        IDocumentSession session,
        string participantKey,
        string visit,
        string instrument
    )
    {
        session.DeleteWhere<Draft>(draft =>
            draft.ParticipantKey == participantKey && draft.Visit == visit && draft.Instrument == instrument
        );
        return ValueTask.CompletedTask;
    }
}
