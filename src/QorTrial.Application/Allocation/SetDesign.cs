using JasperFx;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Access;
using QorTrial.Trial.Blind;
using Wolverine;

namespace QorTrial.Application.Allocation;

/// <summary>Sets the block sizes or the probability, with a new seed.</summary>
internal sealed record SetDesign(Caller Caller, string Study, DesignChoice Choice) : Request<DesignReceipt>(Caller);

/// <param name="File">A table of <c>arm</c> and a column for each stratum, as it was saved.</param>
internal sealed record UploadList(Caller Caller, string Study, byte[] File, TableOptions Options)
    : Request<DesignReceipt>(Caller);

/// <param name="Digest">What the study's chain now holds of the design or the list.</param>
/// <param name="Notices">What the reader took a list's file to mean.</param>
internal sealed record DesignReceipt(AllocationMethod Method, string Digest, IReadOnlyList<string> Notices);

/// <summary>
/// Stores a design or a list on the blind's stream, and its digest on the study's, in one transaction. That is a change
/// of the study, so an allocation that was decided before it is decided again.
/// </summary>
internal sealed class DesignHandler(Gate gate, StudyWriter writer, BlindStreams blind, Ledger ledger)
    : IRequestHandler<SetDesign, DesignReceipt>,
        IRequestHandler<UploadList, DesignReceipt>
{
    public Task<Outcome<DesignReceipt>> HandleAsync(
        SetDesign request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    ) =>
        CommitAsync(
            request,
            request.Study,
            session,
            notices: [],
            (study, allocator) =>
                Designs.RefuseNewDesign(study, allocator)
                ?? Designs
                    .Of(study, request.Choice, BlindStreams.NewSalt(), BlindStreams.NewSeed())
                    .Select(BlindEvent (design) => design),
            cancellation
        );

    public async Task<Outcome<DesignReceipt>> HandleAsync(
        UploadList request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    )
    {
        // The file is read before the study is closed to other writes, since a long one takes a second.
        var scope = await gate.OpenAsync(request.Caller, request.Study, Right.Design);
        if ((scope.Refusal ?? Designs.RefuseAnyList(scope.Value!.Study)) is { } refusal)
        {
            return refusal;
        }

        var seen = scope.Value!.Study;
        using var table = ListFile.Open(new MemoryStream(request.File), request.Options, seen.Latest);
        if (ListFile.Read(table, seen) is not { } rows)
        {
            return table.Faults.ToRefusal()!;
        }

        var list = new ListSet(BlindStreams.NewSalt(), rows);
        return await CommitAsync(
            request,
            request.Study,
            session,
            table.Notices,
            (study, allocator) =>
                study.Versions.Count != seen.Versions.Count
                    ? throw new ConcurrencyException("The protocol was amended while the list was being read.")
                    : Designs.RefuseAnyList(study)
                        ?? Designs.RefuseChangeOfUsedRows(allocator, list)
                        ?? (Outcome<BlindEvent>)list,
            cancellation
        );
    }

    private Task<Outcome<DesignReceipt>> CommitAsync(
        Request<DesignReceipt> request,
        string studyId,
        IDocumentSession session,
        IReadOnlyList<string> notices,
        Func<Study, Allocator, Outcome<BlindEvent>> decide,
        CancellationToken cancellation
    ) =>
        writer.ChangeAsync(
            request,
            studyId,
            Right.Design,
            session,
            async study =>
            {
                var stored = await blind.LoadAsync(session, studyId, cancellation);
                var design = decide(study, stored.Allocator);
                if (design.IsRefused)
                {
                    return design.Refusal;
                }

                ledger.Append(session, stored.Head, request.Caller.Actor, [design.Value]);
                return new StudyEvent[]
                {
                    new RandomisationCommitted(study.Latest.Randomisation!.Method, Chain.DigestOf(design.Value)),
                };
            },
            study => new DesignReceipt(study.Commitment!.Method, study.Commitment.Digest, notices),
            cancellation
        );
}
