using static QorTrial.Tests.Access.PageRouteTable;
using static QorTrial.Tests.Access.RouteRow;
using static QorTrial.Tests.Access.Who;

namespace QorTrial.Tests.Access;

/// <summary>
/// The rows of <see cref="PageRouteTable"/> for randomisation. The API's rows have randomised each participant and
/// marked that as an error, so the design is fixed.
/// </summary>
internal static class RandomisationPageRouteTable
{
    private const string R = S + "/randomisation";

    public static readonly RouteRow[] Rows =
    [
        Page(R, Readers),
        Page(R + "/allocations", Unblinded),
        Page(R + "/balance", UnblindedReaders),
        .. Form(R + "/design", Statistician, "blockSizes=4", 409),
        .. Form(R + "/design/simulation", Statistician, "first=4&participants=8", 200),
        .. Form(R + "/external", Writers, "id={id}&arm=placebo&date=2026-02-20")
            .Select(row => row with { Status = 409 }),
        .. Form(P + "/randomisation", Writers, "eligible=true&strata.site=seoul")
            .Select(row => row with { Status = 303 }),
        Page(P + "/randomisation/confirmation", Readers),
        .. Form(P + "/randomisation/error", Writers, "reason=Not+eligible+after+all", 409),
        Page(S + "/emergency", Investigator),
        .. Form(P + "/unblinding", Investigator, "reason=Anaphylaxis", 200),
        .. Form(S + "/unblinding", Manager, "reason=The+plan+is+signed&final=true", 409),
    ];
}
