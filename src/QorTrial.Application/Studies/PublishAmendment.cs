using FluentValidation;
using Marten;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Domain.Studies;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Studies;

/// <summary>
/// Publishes the next protocol version. A site that it adds starts on it; for the others nothing changes until they
/// adopt it.
/// </summary>
/// <param name="ProtocolFile">The whole protocol, in YAML or JSON, as it was saved.</param>
public sealed record PublishAmendment(Caller Caller, string Study, ReadOnlyMemory<byte> ProtocolFile, string Reason)
    : Request<StudySummary>(Caller);

public static class PublishAmendmentHandler
{
    private static readonly InlineValidator<PublishAmendment> Shape = new()
    {
        rules => rules.RuleFor(request => request.Reason).RequiredText(),
    };

    public static Task<Outcome<StudySummary>> Handle(
        PublishAmendment request,
        IDocumentSession session,
        StudyWriter writer,
        CancellationToken cancellation
    ) =>
        writer.ChangeAsync(
            request,
            request.Study,
            session,
            study => DecideAsync(request, study, session, cancellation),
            cancellation
        );

    private static async Task<Outcome<StudyEvent[]>> DecideAsync(
        PublishAmendment request,
        Study study,
        IQuerySession session,
        CancellationToken cancellation
    )
    {
        var file = Shape.Refuse(request)
            ?? study.RefuseIfLocked()
            ?? ProtocolFile.ReadAmendment(study, request.ProtocolFile.Span);
        if (file.IsRefused)
        {
            return file.Refusal;
        }

        var (source, protocol) = file.Value;
        var history = await session.Events.FetchStreamAsync(Streams.OfStudy(study.Id), token: cancellation);
        if (
            history
                .Select(stored => stored.Data)
                .OfType<ProtocolPublished>()
                .Last()
                .Source.ReplaceLineEndings()
                .TrimEnd() == source.ReplaceLineEndings().TrimEnd()
        )
        {
            return Refusal.Conflict(
                "unchanged-protocol",
                "protocol",
                $"This file is version {study.Versions.Count} already."
            );
        }

        StudyEvent[] published =
        [
            new ProtocolPublished(
                study.Id,
                study.Versions.Count + 1,
                source,
                protocol.BuiltInDefinitions,
                request.Reason
            ),
        ];
        return await SiteParticipants.RefuseOrphansAsync(
            session,
            study.Id,
            null,
            OrphanCheck.OfPublishing(study, protocol),
            cancellation
        ) ?? (Outcome<StudyEvent[]>)published;
    }
}
