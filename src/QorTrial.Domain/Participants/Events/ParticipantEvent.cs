using System.Text.Json.Serialization;
using QorTrial.Domain.Protocols;

namespace QorTrial.Domain.Participants.Events;

/// <summary>A fact on a participant's stream. Once released, its stored shape never changes.</summary>
public abstract record ParticipantEvent
{
    /// <summary>Null, and then absent from the stored event, unless the fact was imported.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImportSource? Source { get; init; }

    /// <summary>
    /// The same fact in the newest version of its event, which is all that the fold knows. A fact is stored in the
    /// oldest version that can hold it, so that programs which read the history of a questionnaire study see what they
    /// know.
    /// </summary>
    internal virtual ParticipantEvent Upcast() => this;

    /// <summary>The values that it brings into the record, among which the identifying ones are found.</summary>
    internal virtual IEnumerable<FieldValue?> NewValues() => [];
}

/// <summary>The row of an imported file that caused an event.</summary>
/// <param name="Sha256">Of the file's bytes, in lower-case hex.</param>
/// <param name="Row">As a spreadsheet numbers it.</param>
public sealed record ImportSource(FreeText File, string Sha256, int Row);
