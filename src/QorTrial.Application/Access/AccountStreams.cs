using QorTrial.Trial.Studies;

namespace QorTrial.Application.Access;

/// <summary>The names of the streams of accounts, sign-ins and invitations.</summary>
internal static class AccountStreams
{
    public static string OfAccount(string id) => $"account/{id}";

    /// <summary>Apart from the account's own stream, which is folded to authenticate and so must stay short.</summary>
    public static string OfSignIns(string account) => $"sign-in/{account}";

    public static string OfInvitation(string id) => $"invitation/{id}";

    public static string OfStudyAccess(string study) => $"{Streams.OfStudy(study)}/access";
}
