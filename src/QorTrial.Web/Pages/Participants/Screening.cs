using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Pages.Casebooks;
using QorTrial.Web.Pages.Items;

namespace QorTrial.Web.Pages.Participants;

/// <summary>The screening form, made from the protocol version that is in force at the site on the day.</summary>
/// <param name="Sites">Where the caller may screen.</param>
/// <param name="Site">Null until one of several is chosen.</param>
public sealed record Screening(IReadOnlyList<Site> Sites, Site? Site, Protocol Protocol, IReadOnlyList<Field> Fields)
{
    internal static void Map(RouteGroupBuilder study) =>
        study
            .MapForm(
                "/screening",
                call => Task.FromResult<Outcome<PageResult>>(ScreeningPage.Of(Of(call))),
                SubmitAsync,
                Right.Enter
            )
            .TakesLargeForms();

    internal Sheet SheetOf(PageCall call)
    {
        var (study, site) = (call.Scope.Study, (Site ?? Sites[0]).Id);
        var reader = ReaderOf(call, Sites, Site);
        var day = reader.OptionalDate("screenedOn") ?? call.TodayAt(site);
        var person = new Casebook(study, new(""), call.Now).WithBlankScreening(
            call.Form.Text("id") ?? "",
            site,
            day,
            study.VersionInForce(site, day)
        );
        return new(person, person.Participant.FieldsAsForm(), reader, items: Fields.Select(known => known.Item));
    }

    /// <summary>
    /// Until one of several sites is chosen, an order of dates that is not that of all would mislead.
    /// </summary>
    private static LineReader ReaderOf(PageCall call, IReadOnlyList<Site> sites, Site? chosen) =>
        new(
            call.Form,
            (chosen is null ? sites : [chosen]).Select(site => site.DateOrder).Distinct().ToList() is [var only]
                ? only
                : DateOrder.Ymd
        )
        {
            IsFirstEntry = true,
        };

    private static Screening Of(PageCall call)
    {
        var study = call.Scope.Study;
        List<Site> sites = [.. call.Scope.Sites.Where(site => call.Scope.May(Right.Enter, site.Id))];
        var chosen = sites is [var only]
            ? only
            : sites.Find(site => site.Id == call.Form.Shown("site", call.Query("site")));
        var at = (chosen ?? sites[0]).Id;
        var protocol = study.Version(
            study.VersionInForce(at, ReaderOf(call, sites, chosen).OptionalDate("screenedOn") ?? call.TodayAt(at))
        );

        // Another site or date can mean another version. What was typed for the first stays, so that it is refused and
        // not lost.
        var typed = study
            .Versions.SelectMany(version => version.Fields)
            .Where(field => call.Form.Text($"fields.{field.Name}") is not null);
        return new(sites, chosen, protocol, [.. protocol.Fields.Concat(typed).DistinctBy(field => field.Name)]);
    }

    private static async Task<Outcome<PageResult>> SubmitAsync(PageCall call)
    {
        var form = call.Form;
        var sheet = Of(call).SheetOf(call);
        var (id, site, day) = (form.Required("id"), form.Required("site"), sheet.Reader.Date("screenedOn"));
        var given = sheet.Read();
        var screen = new Screen(id, site, day, given.Values) { Missing = given.Missing };
        return (await call.ChangeAsync(screen.Id, screen)).Select(receipt =>
            receipt is ParticipantView { Status: ParticipantStatus.Eligible }
                ? call.Done(
                    call.ParticipantLink(screen.Id, "enrollment"),
                    $"{screen.Id} was screened, and is eligible. Enrol them now, or later from their page."
                )
                : call.Done(call.ParticipantLink(screen.Id), "The screening was recorded.")
        );
    }
}
