using QorTrial.Application.Audit;
using QorTrial.Application.Unfinished;
using QorTrial.Application.Views;
using QorTrial.Domain.Participants;

namespace QorTrial.Web.Pages.Participants;

/// <summary>A participant, and a stretch of their history.</summary>
public sealed record ParticipantRecord(Casebook Casebook, Page<TrailEntry> History)
{
    /// <summary>Empty unless the page has asked for them, and the caller may enter data.</summary>
    internal IReadOnlyList<UnfinishedForm> Unfinished { get; init; } = [];
}
