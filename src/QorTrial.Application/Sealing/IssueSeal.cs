using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Sealing;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Audit.Sealing;

/// <summary>Seals all that the study has acknowledged so far.</summary>
/// <param name="Study">Empty for the streams outside any study, which only an admin seals.</param>
public sealed record IssueSeal(Caller Caller, string Study) : Request<Seal>(Caller);

public static class IssueSealHandler
{
    public static async Task<Outcome<Seal>> Handle(
        IssueSeal request,
        IDocumentSession session,
        Gate gate,
        RefusalLog refusals,
        Logbook logbook,
        Seals seals,
        CancellationToken cancellation
    )
    {
        var history =
            request.Study == Streams.Server
                ? SealedHistory.OfServer(request.Caller)
                : (await gate.OpenAsync(request.Caller, request.Study)).Select(scope =>
                    SealedHistory.Of(scope, "Sealing")
                );
        if ((history.Refusal ?? history.Value!.Refusal) is { } refusal)
        {
            return refusal;
        }

        await refusals.FlushAsync(cancellation);
        var (_, sequence) = await logbook.AppendAsync(
            Seals.StreamOf(request.Study),
            request.Caller.Actor,
            new SealRequested(),
            cancellation
        );
        var seal = await seals.UpToAsync(request.Study, sequence, cancellation);
        if (!seal.IsRefused)
        {
            request.Idempotency?.Remember(session, seal.Value);
            await session.SaveChangesAsync(CancellationToken.None);
        }

        return seal;
    }
}
