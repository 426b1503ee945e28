using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Definitions;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Studies;
using QorTrial.Store.Events;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Studies;

/// <param name="ProtocolFile">YAML or JSON, as it was saved.</param>
public sealed record CreateStudy(Caller Caller, ReadOnlyMemory<byte> ProtocolFile) : Request<StudySummary>(Caller);

public static class CreateStudyHandler
{
    public static async Task<Outcome<StudySummary>> Handle(CreateStudy request, IDocumentSession session, Ledger ledger)
    {
        var file = request.Caller.RefuseUnlessAdmin() ?? ProtocolFile.Read(request.ProtocolFile.Span);
        if (file.IsRefused)
        {
            return file.Refusal;
        }

        var (source, protocol) = file.Value;
        var stream = Streams.OfStudy(protocol.Id);
        if (await session.Events.FetchStreamStateAsync(stream) is not null)
        {
            return Refusal.Conflict("duplicate-study", "id", $"The study {protocol.Id} exists already.");
        }

        var summary = StudySummary.Of(Study.Of(protocol));
        ledger.Append(
            session,
            StreamHead.Empty(stream),
            request.Caller.Actor,
            [new ProtocolPublished(protocol.Id, 1, source, protocol.BuiltInDefinitions, null)]
        );
        request.Idempotency?.Remember(session, summary);
        await session.SaveChangesAsync();
        return summary;
    }
}

/// <summary>A protocol file that has no faults.</summary>
public sealed record ProtocolFile(string Source, Protocol Protocol)
{
    public static Outcome<ProtocolFile> Read(
        ReadOnlySpan<byte> saved,
        IReadOnlyDictionary<string, string>? pinnedDefinitions = null
    )
    {
        var text = DefinitionText.Decode(saved, DefinitionText.MostProtocolBytes);
        if (text.Value is not { } source)
        {
            return Refuse(text.Faults);
        }

        var parsed = ProtocolReader.Read(source, pinnedDefinitions);
        return parsed.Value is { } protocol ? new ProtocolFile(source, protocol) : Refuse(parsed.Faults);
    }

    /// <summary>Reads the file as the study's next version.</summary>
    public static Outcome<ProtocolFile> ReadAmendment(Study study, ReadOnlySpan<byte> saved)
    {
        var file = Read(saved, study.PinnedDefinitions());
        return file.IsRefused ? file : study.RefuseVersion(file.Value.Protocol) ?? file;
    }

    private static Refusal Refuse(IEnumerable<FileFault> faults) =>
        new(
            RefusalKind.Invalid,
            "invalid-protocol",
            [
                .. faults.Select(fault => new Fault(
                    fault.Path.Length == 0 ? "protocol" : fault.Path,
                    $"Line {fault.Line}: {fault.Message}"
                )),
            ]
        );
}
