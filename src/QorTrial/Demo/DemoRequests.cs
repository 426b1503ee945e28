using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using Wolverine;

namespace QorTrial.Demo;

/// <summary>Sends a running server the requests that the API sends.</summary>
internal sealed class DemoRequests(IServiceProvider services)
{
    /// <summary>The actor of what precedes the accounts.</summary>
    public static readonly Caller Founder = new("qortrial demo", [new(Role.Admin)]);

    /// <summary>Null for a token that is unknown or revoked.</summary>
    public ValueTask<Caller?> CallerOfAsync(string token) =>
        services.GetRequiredService<Accounts>().AuthenticateAsync(token);

    public async Task<string> IssueTokenAsync(string name, Grant[] grants, CancellationToken cancellation) =>
        (await SendAsync(new CreateServiceAccount(Founder, new(name, grants)), cancellation)).Token;

    /// <summary>
    /// A new account for the history to name, whose token nobody gets. What a visitor enters thus stands apart from
    /// what was made up.
    /// </summary>
    public async Task<Caller> NewActorAsync(string name, Grant[] grants, CancellationToken cancellation) =>
        (await CallerOfAsync(await IssueTokenAsync($"Synthetic {name}", grants, cancellation)))!;

    /// <summary>Fails if the request is refused.</summary>
    public async Task<TAnswer> SendAsync<TAnswer>(Request<TAnswer> request, CancellationToken cancellation)
        where TAnswer : class => Accepted(await InvokeAsync(request, cancellation), request);

    public async Task<Outcome<TAnswer>> InvokeAsync<TAnswer>(Request<TAnswer> request, CancellationToken cancellation)
        where TAnswer : class
    {
        await using var scope = services.CreateAsyncScope();
        return await scope
            .ServiceProvider.GetRequiredService<IMessageBus>()
            .InvokeAsync<Outcome<TAnswer>>(request, cancellation);
    }

    public static TAnswer Accepted<TAnswer>(Outcome<TAnswer> outcome, object asked)
        where TAnswer : class =>
        outcome.IsRefused
            ? throw new InvalidOperationException(
                $"The demo's {asked} was refused: {string.Join("; ", outcome.Refusal.Faults)}"
            )
            : outcome.Value;
}
