using NodaTime;
using QorTrial.Application.Alerts.Deliveries;

namespace QorTrial.Application.Sending;

/// <summary>What came of one round's attempts.</summary>
/// <param name="Changed">The deliveries that are still to be stored, as they now stand.</param>
/// <param name="AnyStored">True if others have been stored already.</param>
/// <param name="GoneAt">When the first attempt began that the receiver answered with 410.</param>
/// <param name="PauseUntil">Until when the receiver is to be left alone.</param>
internal sealed record Round(
    List<Delivery> Changed,
    bool AnyStored = false,
    Instant? GoneAt = null,
    Instant? PauseUntil = null
);
