using NodaTime;

namespace QorTrial.Application;

/// <summary>
/// Why a mail or a webhook was not taken. The cause is stored in the delivery log, so it must hold no address and
/// nothing that the receiver wrote.
/// </summary>
/// <param name="Final">True when the receiver has said that trying again is useless.</param>
public sealed record SendFailure(string Cause, bool Final = false)
{
    /// <summary>Until when the receiver has asked to be left alone.</summary>
    internal Instant? NotBefore { get; init; }

    /// <summary>True when the receiver has said that it is under load.</summary>
    internal bool Overloaded { get; init; }
}
