using QorTrial.Application.Audit;

namespace QorTrial.Application.Access;

/// <summary>Parts of the sentences about accounts and sign-ins.</summary>
internal static class AccessWords
{
    public static string By(string? invitation) => invitation is null ? "" : $" by the invitation {invitation}";

    public static string FromAddress(string? address) => address is null ? "" : $" from {address}";

    public static IEnumerable<ValueChange> Roles(IEnumerable<Grant> withdrawn, IEnumerable<Grant> granted) =>
        [
            .. withdrawn.Select(grant => new ValueChange("role", grant.DescribeInFull(), null)),
            .. granted.Select(grant => new ValueChange("role", null, grant.DescribeInFull())),
        ];
}
