using System.Text;
using Marten;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using QorTrial.Web.Http;

namespace QorTrial.Web.Api;

/// <summary>
/// Sends a request at most once for each <c>Idempotency-Key</c>, and repeats its first answer after that.
/// </summary>
internal sealed class IdempotentSender(IDocumentStore store)
{
    public const string Header = "Idempotency-Key";
    private const int MaxKeyLength = 255;
    private readonly KeyedLocks locks = new();

    public async Task<IResult> SendAsync(
        HttpRequest http,
        byte[] body,
        int status,
        Func<Idempotency?, Task<IResult>> send
    )
    {
        if (!http.Headers.TryGetValue(Header, out var given) || http.BearerToken() is not { } credential)
        {
            return await send(null);
        }

        if (given is not [{ Length: > 0 and <= MaxKeyLength } key])
        {
            return Problem.Of(Refusal.Invalid(Header, $"Give one key, of 1 to {MaxKeyLength} characters."));
        }

        var idempotency = new Idempotency(
            credential,
            key,
            [.. Encoding.UTF8.GetBytes($"{http.Method} {http.Path}{http.QueryString}\n"), .. body]
        );
        using var turn = await locks.EnterAsync(idempotency.Id, http.HttpContext.RequestAborted);
        if (await ReplayAsync(idempotency, status) is { } first)
        {
            return first;
        }

        // If the same request reaches another node meanwhile, this one ends as a conflict, and that one's answer
        // stands.
        try
        {
            var result = await send(idempotency);
            return result is Problem ? await ReplayAsync(idempotency, status) ?? result : result;
        }
        catch (Exception failure) when (MessagingConfiguration.IsWriteConflict(failure))
        {
            if (await ReplayAsync(idempotency, status) is { } other)
            {
                return other;
            }

            throw;
        }
    }

    private async Task<IResult?> ReplayAsync(Idempotency idempotency, int status)
    {
        await using var session = store.QuerySession();
        return await session.LoadAsync<RememberedAnswer>(idempotency.Id) is not { } remembered ? null
            : idempotency.Open(remembered) is { } answer
                ? Results.Text(answer, "application/json; charset=utf-8", status)
            : Problem.Of(
                StatusCodes.Status422UnprocessableEntity,
                "idempotency-key-reused",
                Header,
                "This key was used for another request. Use a new one."
            );
    }
}
