namespace QorTrial.Application.Access;

public enum Role
{
    /// <summary>Manages accounts and creates studies. Sees no participant data without another grant.</summary>
    Admin,
    Manager,
    Coordinator,
    Investigator,
    Monitor,
    Committee,
}

/// <summary>A role, in one study unless it is <see cref="Role.Admin"/>, and at one site if it names one.</summary>
public sealed record Grant(Role Role, string? Study = null, string? Site = null)
{
    /// <summary>As people say it: "coordinator at seoul".</summary>
    public string Describe() => Role.ToString().ToLowerInvariant() + (Site is null ? "" : $" at {Site}");

    /// <summary>With its study: "coordinator at seoul in qor40k".</summary>
    public string DescribeInFull() => Describe() + (Study is null ? "" : $" in {Study}");

    internal static List<Grant> In(string study, IEnumerable<Grant> grants) =>
        [.. grants.Where(grant => grant.Study == study)];

    internal bool Allows(Right right) =>
        right switch
        {
            Right.Read => Role != Role.Admin,
            Right.Enter => Role is Role.Manager or Role.Coordinator or Role.Investigator,
            Right.Manage => Role == Role.Manager,
            Right.Query => Role == Role.Monitor,
            Right.Sign => Role == Role.Investigator,
            Right.Cut => Role is Role.Manager or Role.Committee,
            _ => false,
        };
}
