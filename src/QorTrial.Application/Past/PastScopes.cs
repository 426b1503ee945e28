using System.Globalization;
using Marten;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Domain.Schedules;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Past;

/// <summary>Turns a scope into the same scope at a past moment. The caller's rights stay those of today.</summary>
public sealed class PastScopes(IDocumentStore store, Ledger ledger, DataCuts cuts)
{
    public const string Field = "asOf";

    /// <summary>A reader's clock may be this far ahead of the server's.</summary>
    private static readonly Duration ClockGrace = Duration.FromMinutes(5);

    /// <param name="asOf">
    /// An instant with its offset, an event's sequence or a data cut's name. Null leaves the scope in the present.
    /// </param>
    /// <param name="field">What a refusal calls it.</param>
    public async Task<Outcome<StudyScope>> AtAsync(
        StudyScope scope,
        string? asOf,
        CancellationToken cancellation,
        string field = Field
    ) =>
        asOf is null
            ? scope
            : await (await ResolveAsync(scope, asOf, field, cancellation)).Then(point =>
                AtAsync(scope, point, cancellation, field)
            );

    public async Task<Outcome<StudyScope>> AtAsync(
        StudyScope scope,
        AsOf asOf,
        CancellationToken cancellation,
        string field = Field
    )
    {
        await using var session = store.QuerySession();
        var events = await session.Events.FetchStreamAsync(Streams.OfStudy(scope.StudyId), token: cancellation);
        return StudyCatalog.Fold(asOf.Of(events), scope.Study.ZoneRules.AsOf(asOf.Moment)) is { } study
            ? scope.At(study, asOf)
            : Refusal.Invalid(
                field,
                $"The study did not exist yet: it was created at {Chain.Format(events[0].RecordedAt())}, "
                    + $"with sequence {events[0].Sequence}."
            );
    }

    /// <summary>A plus sign that was not escaped in a URL arrives as a space.</summary>
    internal static Moment? ParseMoment(string text) => Moment.Parse(text) ?? Moment.Parse(text.Replace(' ', '+'));

    private async Task<Outcome<AsOf>> ResolveAsync(
        StudyScope scope,
        string text,
        string field,
        CancellationToken cancellation
    )
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var sequence))
        {
            await using var session = store.QuerySession();
            return await EventSequence.RecordedAtAsync(session, sequence, cancellation) is { } recordedAt
                ? new AsOf(recordedAt, sequence)
                : Refusal.Invalid(field, $"No event has the sequence {sequence}.");
        }

        if (ParseMoment(text) is not { Time: { } time, Offset: { } offset } moment)
        {
            return (await cuts.FindAsync(scope, text, cancellation)).Value?.At
                ?? (Outcome<AsOf>)
                    Refusal.Invalid(
                        field,
                        "Expected an instant with its offset (2026-03-04T09:30:00Z), "
                            + $"an event's sequence or the name of a data cut, not {Quote.Of(text)}."
                    );
        }

        var (instant, now) = (moment.Date.At(time).WithOffset(offset).ToInstant(), ledger.Now);
        return instant > now + ClockGrace
            ? Refusal.Invalid(field, $"{moment} is in the future.")
            : new AsOf(instant, null);
    }
}
