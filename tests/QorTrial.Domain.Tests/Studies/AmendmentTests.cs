using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Domain.Studies;
using static QorTrial.Domain.Tests.Participants.Trial;

namespace QorTrial.Domain.Tests.Studies;

public sealed class AmendmentTests
{
    private const string Wider =
        "{ id: week1, anchor: surgery, day: 7, window: { early: 1, late: 10 }, instruments: [vas] }";

    [Theory]
    [InlineData("main", "2026-03-12", FormStatus.OnTime, 2)]
    [InlineData("main", "2026-03-13", FormStatus.Late, 1)]
    [InlineData("other", "2026-03-12", FormStatus.Late, 1)]
    public void A_window_that_closed_before_its_site_adopted_an_amendment_stays_with_the_old_version(
        string site,
        string adopted,
        FormStatus status,
        int version
    )
    {
        var form = Operated()
            .At("2026-03-16T12:00")
            .Under(Amended(ProtocolOf(Wider), adopted, site))
            .When(Form("week1", "2026-03-15"))
            .Form("week1");
        Assert.Equal((status, version, version), (form.Status, form.ProtocolVersion, form.Submission.ProtocolVersion));
    }

    [Fact]
    public void An_added_visit_is_not_missed_for_a_window_that_had_already_closed() =>
        Operated()
            .Under(
                Amended(ProtocolOf(Week1 + ", { id: day1, anchor: surgery, day: 1, instruments: [vas] }"), "2026-03-05")
            )
            .TimerAt("2026-03-05T12:00")
            .Then("AmendmentApplied");

    [Theory]
    [InlineData("2026-03-04", ParticipantStatus.Eligible)]
    [InlineData("2026-03-05", ParticipantStatus.Excluded)]
    public void Eligibility_is_judged_by_the_version_in_force_at_screening(string screened, ParticipantStatus status) =>
        Nobody(on: "2026-03-09")
            .Under(Amended(ProtocolOf(minAge: 21), "2026-03-05"))
            .When(Screening(age: 19, on: screened))
            .Is(status)
            .When(Field("age", 20, "Passport"))
            .Is(status);

    [Fact]
    public void A_screening_date_that_moves_across_an_adoption_is_judged_by_the_other_version()
    {
        var story = Nobody(on: "2026-03-09")
            .Under(Amended(ProtocolOf(minAge: 21), "2026-03-05"))
            .When(Screening(age: 19, on: "2026-03-04"), new Enroll(Day("2026-03-04"), Day("2026-03-08")))
            .When(new CorrectEntryDates("Mistyped", Day("2026-03-06"), Day("2026-03-06")))
            .Then("EntryDatesCorrected", "EntryVersionsCorrected", "Raised Ineligible");
        Assert.Equal(2, story.Book.Participant.Consents[0].ProtocolVersion);
        story
            .When(new CorrectEntryDates("Right after all", Day("2026-03-04")))
            .Then("EntryDatesCorrected", "EntryVersionsCorrected", "AmendmentApplied", "Retracted Ineligible");
    }

    [Fact]
    public void Consent_is_given_again_to_the_version_in_force_on_its_date()
    {
        var story = Operated()
            .At("2026-03-07T12:00")
            .Under(Amended(ProtocolOf(Wider), "2026-03-05"))
            .Refuses(new GiveConsent(Day("2026-03-04")), "already-consented", "consentedOn")
            .When(new GiveConsent(Day("2026-03-06")), new GiveConsent(Day("2026-03-06")))
            .Then()
            .Refuses(new GiveConsent(Day("2026-03-05")), "out-of-order", "consentedOn");
        Assert.Equal([1, 2], story.Book.Participant.Consents.Select(consent => consent.ProtocolVersion));
    }

    [Theory]
    [InlineData("2026-03-12", "other", 2)]
    [InlineData("2026-03-13", "main", 1)]
    public void A_window_goes_with_a_move_unless_it_closed_before(string moved, string site, int version)
    {
        var form = Operated()
            .At("2026-03-14T12:00")
            .Under(Amended(ProtocolOf(Wider), "2026-03-01", "other"))
            .Refuses(new Move("other", Day("2026-02-28"), "Moved house"), "out-of-order", "date")
            .When(new Move("other", Day(moved), "Moved house"))
            .Form("week1");
        Assert.Equal((site, version), (form.Site, form.ProtocolVersion));
    }

    [Fact]
    public void A_locked_record_gets_an_amendment_when_it_is_unlocked() =>
        Operated()
            .When(new LockRecord("Verified"))
            .Under(Amended(ProtocolOf(Wider), "2026-03-02"))
            .When(new Reconcile())
            .Then()
            .When(new UnlockRecord("More to enter"))
            .Then("ParticipantUnlocked", "AmendmentApplied");

    [Theory]
    [InlineData("visit", "visits", "drops the visit week1")]
    [InlineData("form", "visits", "drops vas from the visit week1")]
    [InlineData("items", "instruments", "of vas")]
    [InlineData("site", "sites", "drops the site main")]
    [InlineData("zone", "sites", "time zone of main")]
    [InlineData("field", "fields", "drops the field stay")]
    [InlineData("range", "fields", "recorded values of stay")]
    [InlineData("milestone", "milestones", "surgery")]
    [InlineData("reason", "withdrawalReasons", "lost")]
    public void A_version_that_takes_away_what_is_in_use_names_the_loss(string change, string key, string saying)
    {
        var story = Operated()
            .At("2026-03-09T12:00")
            .When(Form("week1", "2026-03-09"), Field("stay", 9), Leaves("2026-03-09"));
        var old = story.Book.Study.Latest;
        var check = OrphanCheck.OfPublishing(
            story.Book.Study,
            change switch
            {
                "visit" => old with { Visits = [] },
                "form" => ProtocolOf(Week1.Replace("vas", "cesd", StringComparison.Ordinal)),
                "items" => old with
                {
                    Instruments = new Dictionary<string, Domain.Instruments.Instrument>
                    {
                        ["vas"] = ProtocolOf(Week1WithTwoForms).Instruments["cesd"],
                    },
                },
                "site" => old with { Sites = [old.Sites[1]] },
                "zone" => ProtocolOf(zone: "Asia/Tokyo"),
                "field" => old with { Fields = [.. old.Fields.SkipLast(1)] },
                "range" => old with { Fields = [.. old.Fields.SkipLast(1), old.Fields[^1] with { Max = 8 }] },
                "milestone" => old with { Milestones = [] },
                _ => old with { WithdrawalReasons = [] },
            }
        );

        check.Add(story.Book.Participant);

        var fault = Assert.Single(check.Refusal.Faults);
        Assert.Equal(key, fault.Field);
        Assert.Matches($"{saying}.*1 participant: 'P-1'", fault.Message);
    }

    [Fact]
    public void What_nobody_uses_can_be_dropped()
    {
        var story = Operated().At("2026-03-09T12:00").When(Form("week1", "2026-03-09"), Voiding("week1"));
        var old = story.Book.Study.Latest;
        var check = OrphanCheck.OfPublishing(
            story.Book.Study,
            old with
            {
                Visits = [],
                Sites = [old.Sites[0]],
                Fields = [.. old.Fields.SkipLast(1)],
                WithdrawalReasons = [],
            }
        );

        check.Add(story.Book.Participant);

        Assert.True(check.IsNeeded);
        Assert.Null(check.Refusal);
    }

    private static Study Amended(Protocol next, string from, string site = "main") =>
        Study.Of(ProtocolOf()).With(next).AdoptedAt(site, new(2, Day(from)));
}
