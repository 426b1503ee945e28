using static QorTrial.Tests.Access.PageRouteTable;
using static QorTrial.Tests.Access.RouteRow;
using static QorTrial.Tests.Access.Who;

namespace QorTrial.Tests.Access;

/// <summary>
/// The rows of <see cref="RouteTable"/> for the pages of monitoring and audit. They run after
/// <see cref="PageRouteTable"/>.
/// </summary>
internal static class OversightRouteTable
{
    private const Who Monitors = Who.Monitor | SiteMonitor;
    private const string Q = S + "/queries/{query}";

    public static readonly RouteRow[] Rows =
    [
        .. Form(P + "/consent", Writers, "consentedOn=2026-02-28", 409),
        .. Form(P + "/move", Writers, "site=seoul&date=2026-02-27&reason=Moved+house", 409),
        .. Form(P + "/id", Writers, "id={id}&reason=Mistyped"),
        Page(F + "/explanation", Readers, 404),
        .. Form(P + "/queries", Monitors, "about=age///&text=The+notes+say+51"),
        Page(S + "/queries", Readers),
        Page(Q, Readers),
        .. Form(Q + "/answer", Writers, "text=Corrected"),
        .. Form(Q + "/reopening", Monitors, "text=It+still+says+50"),
        .. Form(Q + "/closure", Monitors, "note=Seen"),
        // These callers are service accounts, which cannot sign.
        .. Form(P + "/signature", Investigator, "meaning=approval", 403),
        .. Form(P + "/lock", Manager, "reason=Verified"),
        .. Form(P + "/unlock", Manager, "reason=A+late+correction"),
        .. Form(S + "/lock", Manager, "locked=false&reason=A+late+correction"),
        Page("/audit", Admin),
        .. Form("/integrity", Admin, "seal=true"),
        Page("/integrity/verification", Admin),
        Page("/integrity/seal", Admin, 404),
        Page(S + "/audit", Readers),
        .. Form(S + "/audit/redaction", Manager, "path=/note&reason=A+name", query: "?sequence=0")
            .Select(row => row with { Status = 404 }),
        .. Form(S + "/integrity", WholeStudy, "seal=true"),
        Page(S + "/integrity/verification", WholeStudy),
        Page(S + "/integrity/seal", WholeStudy, 404),
        Page(S + "/cuts", Readers),
        .. Form(S + "/cuts/new", Cutters, "name=Interim+{unique}"),
        Page(S + "/cuts/seal", WholeStudy, 404),
        Page(S + "/cuts/comparison", Readers),
    ];
}
