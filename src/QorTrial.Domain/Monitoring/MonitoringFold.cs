using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Monitoring;

/// <summary>What each event does to a participant's queries, signatures and lock.</summary>
internal static class MonitoringFold
{
    public static Participant ApplyToReview(this Participant was, ParticipantEvent fact, Instant at) =>
        fact switch
        {
            QueryRaised raised => was with
            {
                Queries = was.Queries.Add(
                    new(raised.Query, raised.Site, raised.Subject, [new(QueryState.Open, raised.Text.Value, at)])
                ),
            },
            QueryAnswered answered => was.WithMessage(
                answered.Query,
                new(QueryState.Answered, answered.Text.Value, at)
            ),
            QueryReopened reopened => was.WithMessage(reopened.Query, new(QueryState.Open, reopened.Text.Value, at)),
            QueryClosed closed => was.WithMessage(closed.Query, new(QueryState.Closed, closed.Note?.Value, at)),
            RecordSigned signed => was with
            {
                Signatures = was.Signatures.Add(new(signed.Signer, signed.Meaning, signed.RecordHash, at, null)),
            },
            ParticipantLocked => was with { Locked = true },
            ParticipantUnlocked => was with { Locked = false },
            _ when !was.Signatures.IsEmpty && fact is IParticipantEvent { ChangesSignedData: true } => was with
            {
                Signatures = was.Signatures.ConvertAll(signature =>
                    signature with
                    {
                        OutdatedAt = signature.OutdatedAt ?? at,
                    }
                ),
            },
            _ => was,
        };

    private static Participant WithMessage(this Participant was, string id, QueryMessage message) =>
        was with
        {
            Queries = was.Queries.ConvertAll(query =>
                query.Id == id ? query with { Messages = query.Messages.Add(message) } : query
            ),
        };
}
