// These public types were released in this assembly, and now live in a lower project under the same full name.
// Forwarding them lets a program that was compiled against the release find them.
using System.Runtime.CompilerServices;

// To QorTrial.Domain
[assembly: TypeForwardedTo(typeof(QorTrial.Application.Access.Right))]
[assembly: TypeForwardedTo(typeof(QorTrial.Application.Audit.ValueChange))]
[assembly: TypeForwardedTo(typeof(QorTrial.Application.Studies.ProtocolWords))]
