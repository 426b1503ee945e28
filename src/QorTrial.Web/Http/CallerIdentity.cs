using System.Security.Claims;
using QorTrial.Application.Access;

namespace QorTrial.Web.Http;

/// <summary>The identity of a request, which carries its <see cref="Application.Access.Caller"/>.</summary>
internal sealed class CallerIdentity(Caller caller, string scheme) : ClaimsIdentity(scheme)
{
    public Caller Caller => caller;

    public override string Name => caller.Actor;
}
