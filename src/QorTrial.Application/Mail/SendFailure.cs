namespace QorTrial.Application;

/// <summary>
/// Why a mail or a webhook was not taken. The cause is stored in the delivery log, so it must hold no address and
/// nothing that the receiver wrote.
/// </summary>
/// <param name="Final">True when the receiver has said that trying again is useless.</param>
public sealed record SendFailure(string Cause, bool Final = false);
