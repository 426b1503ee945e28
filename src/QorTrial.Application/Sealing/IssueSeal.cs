using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;

namespace QorTrial.Application.Audit.Sealing;

/// <summary>Seals all that the study has acknowledged so far.</summary>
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
        var opened = await gate.OpenAsync(request.Caller, request.Study);
        if ((opened.IsRefused ? opened.Refusal : opened.Value.RefuseUnlessWholeStudy("Sealing")) is { } refusal)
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
