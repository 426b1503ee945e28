using JasperFx;
using JasperFx.CodeGeneration;
using Microsoft.Extensions.Logging;
using QorTrial.Application.Storage;
using Wolverine.Configuration;
using Wolverine.Runtime.Handlers;

namespace QorTrial.Trial.Access;

/// <summary>
/// Stops Wolverine from logging every failed attempt at a request, of which most are write conflicts that it then
/// retries. The last failure reaches the request's sender, who logs it.
/// </summary>
internal sealed class QuietRequests : IHandlerPolicy
{
    public void Apply(IReadOnlyList<HandlerChain> chains, GenerationRules rules, IServiceContainer container)
    {
        foreach (
            var chain in chains.Where(chain =>
                chain.MessageType.BaseType is { IsGenericType: true } parent
                && parent.GetGenericTypeDefinition() == typeof(Request<>)
            )
        )
        {
            chain.FailureLogLevel = LogLevel.Debug;
        }
    }
}
