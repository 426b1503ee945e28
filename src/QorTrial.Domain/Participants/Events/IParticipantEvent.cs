using QorTrial.Domain.Events;

namespace QorTrial.Domain.Participants.Events;

/// <summary>
/// What an event of a participant's stream states as well. The events of other streams need not: none of them can
/// outdate a signature, and only the audit export holds them.
/// </summary>
internal interface IParticipantEvent : IStoredEvent
{
    /// <summary>
    /// True if the event outdates the participant's signatures. That holds for what people enter about the participant,
    /// and not for what the rules derive from it or for comments on it.
    /// </summary>
    bool ChangesSignedData { get; }

    Exported InExports { get; }
}
