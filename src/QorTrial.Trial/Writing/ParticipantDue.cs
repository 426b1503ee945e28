using Wolverine;
using Wolverine.Attributes;

namespace QorTrial.Application.Participants;

/// <summary>The durable timer: time alone may have changed where this participant stands. It is stored, so its name and shape are fixed.</summary>
[MessageIdentity("participant-due")]
public sealed record ParticipantDue(string Study, string Key, DateTimeOffset Due);
