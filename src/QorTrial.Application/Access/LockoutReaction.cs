using Marten;
using NodaTime;

namespace QorTrial.Application.Access;

/// <summary>
/// Stages what follows from a lockout, in the transaction that records it. Another feature registers it, because mail
/// lies above this folder.
/// </summary>
internal delegate Task LockoutReaction(IDocumentSession session, Account account, Instant at, Instant until);
