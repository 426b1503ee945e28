using NodaTime;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Tests.Definitions;
using QorTrial.Testing;

namespace QorTrial.Domain.Tests.Protocols;

public class ProtocolReaderTests
{
    private const string Study = """
        id: study
        title: A study
        sites:
          - { id: 001, name: Oslo, timeZone: Europe/Oslo, country: NO, language: no }
        fields:
          age: { type: integer, min: 0, max: 120 }
          smoker: { type: choice, options: [yes, no, 01] }
          born: { type: date }
        eligibility:
          - { id: adult, text: Adult, field: age, min: 18 }
          - { id: smokes, text: Smokes, field: smoker, equals: yes }
        milestones: [surgery]
        instruments:
          cesd: { missing: sum }
        visits:
          - { id: first, anchor: surgery, day: -1, instruments: [cesd] }
          - id: second
            anchor: visit:first
            months: 1
            from: 6:00
            until: "12:00"
            after: { visit: first, hours: 1.5 }
            instruments: [cesd, vas]
        withdrawalReasons:
          - { id: lost, text: Lost, final: true }
        """;

    [Fact]
    public void The_validation_study_loads()
    {
        var protocol = ProtocolReader.Read(Repository.Read("docs/examples/qor40k.yaml")).Valid();
        Assert.Equal(
            (200, 4, 18, 8, false),
            (
                protocol.TargetEnrollment,
                protocol.Sites.Count,
                protocol.Fields.Count,
                protocol.Eligibility.Count,
                protocol.Synthetic
            )
        );
        Assert.Equal(["qor40", "sf36v2", "vas"], protocol.Instruments.Keys);
        Assert.Equal(protocol.Instruments.Keys, protocol.BuiltInDefinitions.Keys);
        Assert.Equal([FieldValue.Of(false)], protocol.Eligibility[4].OneOf);

        var (morning, afternoon, month) = (protocol.Visits[1], protocol.Visits[2], protocol.Visits[3]);
        Assert.Equal(
            (new Anchor(AnchorKind.Milestone, "surgery"), Period.FromDays(3), Severity.Major),
            (morning.Anchor, morning.Offset, morning.Severity)
        );
        Assert.Equal(
            (new LocalTime(12, 0), new LocalTime(20, 0), new Gap("day3-am", 2)),
            (afternoon.From, afternoon.Until, afternoon.After)
        );
        Assert.Equal(
            (Period.FromMonths(1), 7, 7, Severity.Minor),
            (month.Offset, month.EarlyDays, month.LateDays, month.Severity)
        );
        Assert.Equal(
            new WithdrawalReason("consent-withdrawn", "Consent withdrawn", true, false),
            protocol.WithdrawalReasons[^1]
        );
    }

    [Fact]
    public void The_wellbeing_study_loads()
    {
        var protocol = ProtocolReader.Read(Repository.Read("docs/examples/wellbeing.yaml")).Valid();
        Assert.Equal([0, 7, 14, 31, 91, 182], protocol.Visits.Select(visit => visit.Offset.Days));
        Assert.Equal(
            (AnchorKind.Enrollment, 1, 3),
            (protocol.Visits[1].Anchor.Kind, protocol.Visits[1].EarlyDays, protocol.Visits[1].LateDays)
        );
        Assert.Equal("Australia/Hobart", protocol.Sites[0].TimeZone.Id);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Scalars_stay_text_where_text_is_wanted(string lineEnd)
    {
        var protocol = ProtocolReader.Read($"\uFEFF---\n{Study}\n---\n".ReplaceLineEndings(lineEnd)).Valid();
        Assert.Equal(
            ("001", "NO", "no"),
            (protocol.Sites[0].Id, protocol.Sites[0].Country, protocol.Sites[0].Language)
        );
        Assert.Equal(["yes", "no", "01"], protocol.FindField("smoker").Options);
        Assert.Equal([FieldValue.Of("yes")], protocol.Eligibility[1].OneOf);
        Assert.Equal(
            (new Anchor(AnchorKind.Visit, "first"), new LocalTime(6, 0)),
            (protocol.Visits[1].Anchor, protocol.Visits[1].From)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("\n\t")]
    public void Json_loads_with_its_own_escapes_and_only_the_required_keys(string space)
    {
        var protocol = ProtocolReader
            .Read(
                """
                {~"id":"j",~"title":"a\/b \ud83d\ude00",~"synthetic":true,~"fields":null,~"sites":[~{"id":"s","timeZone":"UTC"}~],~"visits":[{"id":"v","anchor":"enrollment","day":0,"until":"24:00","instruments":["vas"]}]~}
                """.Replace("~", space)
            )
            .Valid();
        Assert.Equal(
            ("a/b 😀", true, "s", null),
            (protocol.Title, protocol.Synthetic, protocol.Sites[0].Name, protocol.Visits[0].Until)
        );
    }

    [Fact]
    public void A_thousand_sites_can_share_keys_through_a_merge()
    {
        string With(int more) =>
            Broken
                .Edit(Study, "- { id: 001", "- &site { id: 001")
                .Replace(
                    "fields:",
                    string.Concat(Enumerable.Range(0, more).Select(number => $"  - {{ <<: *site, id: s{number} }}\n"))
                        + "fields:"
                );
        var sites = ProtocolReader.Read(With(999)).Valid().Sites;
        Assert.Equal((1000, "s998", "Europe/Oslo"), (sites.Count, sites[^1].Id, sites[^1].TimeZone.Id));
        Broken.AssertFault(ProtocolReader.Read(With(1000)), 3, "at most 1,000 entries");
    }

    [Fact]
    public void A_pinned_definition_is_used_instead_of_the_built_in_and_takes_the_settings()
    {
        var stored = Broken.Edit(BuiltInInstruments.Find("cesd").Source, "[q1..q20]", "[q1..q19]");
        var protocol = ProtocolReader.Read(Study, new Dictionary<string, string> { ["cesd"] = stored }).Valid();
        Assert.Equal(
            (57, "sum"),
            (protocol.Instruments["cesd"].Scales[0].Max, protocol.Instruments["cesd"].Settings[0].Value)
        );
        Assert.Equal(stored, protocol.BuiltInDefinitions["cesd"]);
        Assert.Equal(BuiltInInstruments.Find("vas").Source, protocol.BuiltInDefinitions["vas"]);
    }

    [Fact]
    public void An_own_definition_hides_a_built_in_of_the_same_id()
    {
        var own =
            "vas: { title: In cm, items: [{ id: q1, range: [0, 10] }], scales: [{ id: pain, better: lower, sum: [q1] }] }";
        var protocol = ProtocolReader.Read(Broken.Edit(Study, "cesd: { missing: sum }", own)).Valid();
        Assert.Equal(10, protocol.Instruments["vas"].Scales[0].Max);
        Assert.Equal(["cesd"], protocol.BuiltInDefinitions.Keys);
    }

    [Fact]
    public void All_faults_come_at_once_in_order_of_lines()
    {
        var text = Study
            .Replace("months: 1", "months: 1\n    window: { erly: 1 }")
            .Replace("Europe/Oslo", "Oslo")
            .Replace("min: 18", "min: x");
        Assert.Equal(
            [(4, "sites[0].timeZone"), (10, "eligibility[0].min"), (20, "visits[1].window.erly")],
            ProtocolReader.Read(text).Faults.Select(fault => (fault.Line, fault.Path))
        );
    }

    [Theory]
    [InlineData("id: study", "id: my study", 1, "ASCII letters")]
    [InlineData("id: study", "id: _study", 1, "starting with a letter or digit")]
    [InlineData("title: A study", "titel: A study", 2, "Unknown key 'titel'. The nearest known key is 'title'.")]
    [InlineData("title: A study", "title:", 2, "'title' needs a value")]
    [InlineData("title: A study", "title: !big study", 2, "tags are not supported")]
    [InlineData("title: A study", "title: A\ntitle: B", 3, "already given on line 2")]
    [InlineData("title: A study", "title: A\nentryGraceDays: -1", 3, "from 0 to 365")]
    [InlineData("title: A study", "title: A\nsynthetic: maybe", 3, "true or false")]
    [InlineData("Europe/Oslo", "europe/oslo", 4, "Did you mean 'Europe/Oslo'?")]
    [InlineData("Europe/Oslo", "UTC+01", 4, "not an IANA time zone")]
    [InlineData("name: Oslo", "name: Oslo, Norway", 4, "a text with a comma needs quotes")]
    [InlineData("type: integer", "type: int", 6, "one of integer, number")]
    [InlineData("max: 120", "max: -1", 6, "below 'min'")]
    [InlineData("no, 01]", "no, No]", 7, "given twice")]
    [InlineData(", options: [yes, no, 01]", "", 7, "'options' is missing")]
    [InlineData("type: date", "type: date, unit: kg", 8, "Only an integer or number field")]
    [InlineData("born:", "Age:", 8, "already given on line 6, as 'age'")]
    [InlineData("field: age", "field: aeg", 10, "Did you mean 'age'?")]
    [InlineData("field: age", "field: smoker", 10, "need an integer or number field")]
    [InlineData("min: 18", "min: 180", 10, "Nobody can meet")]
    [InlineData(", min: 18", "", 10, "exactly one condition")]
    [InlineData("min: 18", "oneOf: [18, 18.5]", 10, "whole number")]
    [InlineData("equals: yes", "equals: maybe", 11, "one of yes, no, 01")]
    [InlineData("field: smoker, equals: yes", "field: born, equals: 2026-02-30", 11, "a date such as")]
    [InlineData("[surgery]", "[surgery, Enrollment]", 12, "cannot be a milestone")]
    [InlineData("missing: sum", "missing: zero", 14, "one of prorate, sum")]
    [InlineData("missing: sum", "mising: sum", 14, "It has: missing")]
    [InlineData("cesd: {", "cesdd: {", 14, "Did you mean 'cesd'?")]
    [InlineData(
        "{ missing: sum }",
        "\n    title: Own\n    items: [{ id: q1, codes: 0..1 }]\n    scales: [{ id: t, better: lower, sum: [q2] }]",
        17,
        "no item 'q2'"
    )]
    [InlineData("anchor: surgery", "anchor: surgey", 16, "Did you mean 'surgery'?")]
    [InlineData("day: -1, ", "", 16, "exactly one of 'day' and 'months'")]
    [InlineData("day: -1", "day: 99999999999", 16, "a whole number from")]
    [InlineData("day: -1", "day: 1.5", 16, "a whole number from")]
    [InlineData("[cesd] }", "[] }", 16, "at least 1 entry")]
    [InlineData("visit:first", "visit:third", 18, "no visit 'third'")]
    [InlineData("visit:first", "visit:second", 18, "circle")]
    [InlineData("months: 1", "day: 1\n    months: 1", 20, "exactly one of")]
    [InlineData("6:00", "6 am", 20, "a time of day")]
    [InlineData("6:00", "12:00", 21, "later than 'from'")]
    [InlineData("visit: first", "visit: second", 22, "after itself")]
    [InlineData("hours: 1.5", "hours: 1e20", 22, "a number from 0")]
    [InlineData("[cesd, vas]", "[vas]", 22, "share none")]
    [InlineData("[cesd, vas]", "[cesd, cesd]", 23, "already given")]
    [InlineData("[cesd, vas]", "[cesd, qor-40]", 23, "Did you mean 'qor40'?")]
    [InlineData("final: true", "final: true, keepsFollowUp: true", 25, "cannot both")]
    public void A_broken_protocol_is_refused_with_its_line(string old, string replacement, int line, string message) =>
        Broken.AssertFault(ProtocolReader.Read(Broken.Edit(Study, old, replacement)), line, message);

    [Fact]
    public void A_circle_of_anchors_is_reported_on_each_of_its_visits() =>
        Assert.Equal(
            [16, 18],
            ProtocolReader
                .Read(Broken.Edit(Study, "anchor: surgery", "anchor: 'visit:second'"))
                .Faults.Select(fault => fault.Line)
        );

    [Fact]
    public void A_window_of_two_days_may_close_earlier_in_the_day_than_it_opens() =>
        Assert.Equal(
            new LocalTime(22, 0),
            ProtocolReader.Read(Broken.Edit(Study, "6:00", "22:00\n    window: { late: 1 }")).Valid().Visits[1].From
        );
}
