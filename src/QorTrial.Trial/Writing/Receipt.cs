namespace QorTrial.Application.Participants;

/// <summary>
/// The answer to a participant command: the form or matter that it was about, or else the participant.
/// </summary>
public abstract record Receipt;
