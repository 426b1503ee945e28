using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Storage;

namespace QorTrial.Tests.Support;

/// <summary>Someone who has accepted an invitation, and is signed in.</summary>
/// <param name="Session">The value of their session cookie.</param>
public sealed record Person(string Email, string Session, Caller Caller)
{
    public const string Name = "Ward nurse";
    public const string Password = "lantern gravel mosaic";

    public string Id => Caller.Account;

    public (string, string) Cookie => ("Cookie", $"qortrial-session={Session}");

    public static string NewEmail() => $"{Guid.NewGuid():N}@ward.example";

    public static string TokenOf(JsonNode link) => ((string)link["url"]).Split('/')[^1];

    /// <summary>Gives the link's token.</summary>
    public static async Task<string> InviteAsync(Api inviter, string email, params Grant[] grants) =>
        TokenOf(
            await inviter
                .Post(
                    "/api/invitations",
                    JsonSerializer.Serialize(new NewPerson(Name, email, grants), TrialJson.Options)
                )
                .Ok()
        );

    public static async Task<Person> JoinAsync(TrialServer server, params Grant[] grants)
    {
        var (email, services) = (NewEmail(), server.Services);
        var session = (
            await services
                .GetRequiredService<Joining>()
                .WithPasswordAsync(await InviteAsync(server.Admin, email, grants), Password, null)
        )
            .Value
            .Token;
        return new(email, session, await services.GetRequiredService<Sessions>().AuthenticateAsync(session));
    }

    public Task<Reply> GetAsync(TrialServer server, string path) =>
        server.As(null).Send(HttpMethod.Get, path, null, Cookie);
}
