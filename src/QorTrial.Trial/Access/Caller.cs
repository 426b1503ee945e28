using NodaTime;
using QorTrial.Domain;

namespace QorTrial.Application.Access;

/// <summary>
/// Who is acting. It comes from an identity that the server has checked, never from a request's body.
/// </summary>
/// <param name="Actor">How events name the caller.</param>
public sealed record Caller(string Actor, IReadOnlyList<Grant> Grants)
{
    /// <summary>The actor of what the server does by itself, as when a timer fires.</summary>
    public const string System = "system";

    /// <summary>The actor of an attempt by someone who has not proved who they are.</summary>
    internal const string Anonymous = "anonymous";

    /// <summary>The account's id. Null for a caller with no account, such as the operator's command.</summary>
    public string? Account { get; init; }

    public bool IsAdmin => Grants.Any(grant => grant.Role == Role.Admin);

    /// <summary>Null unless the caller is a person in a browser.</summary>
    internal CallerSession? Session { get; init; }

    /// <summary>Whether the caller may give and take roles in that study. Null stands for the admin role.</summary>
    public bool Administers(string? study) =>
        IsAdmin || Grants.Any(grant => grant.Study == study && grant.Allows(Right.Manage));

    /// <summary>
    /// Whether the caller may give and take that role. A manager is blinded, so has no say in who is not.
    /// </summary>
    internal bool MayGive(Grant grant) => grant.IsUnblinded() ? IsAdmin : Administers(grant.Study);

    public Refusal? RefuseUnlessAdmin() =>
        IsAdmin ? null : Refusal.Forbidden("authorization", "This needs the admin role.");

    internal Refusal? RefuseUnlessAdministers(IEnumerable<string?> studies) =>
        Grants.Any(own => Administers(own.Study)) && studies.All(Administers)
            ? null
            : Refusal.Forbidden(
                "authorization",
                "This needs the admin role, or the manager role in each study concerned."
            );

    internal Refusal? RefuseUnlessMayGive(IReadOnlyList<Grant> grants) =>
        RefuseUnlessAdministers(grants.Select(grant => grant.Study))
        ?? (
            grants.FirstOrDefault(grant => !MayGive(grant)) is { } unblinded
                ? Refusal.Forbidden(
                    "authorization",
                    $"Only an admin gives or takes an unblinded role, such as {unblinded.Describe()}. Ask one to do it."
                )
                : null
        );
}

/// <summary>The browser session that a request came in.</summary>
/// <param name="ProvedAt">When the person last gave their credentials, here or at their provider.</param>
internal sealed record CallerSession(string Id, Instant? ProvedAt);
