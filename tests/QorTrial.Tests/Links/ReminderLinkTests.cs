using System.Text.RegularExpressions;
using QorTrial.Application.Access;
using QorTrial.Tests.Alerts;
using QorTrial.Tests.Pages;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Links;

[Collection<SharedAlertServer>]
public sealed partial class ReminderLinkTests(AlertServer server)
{
    [Fact]
    public async Task Invitations_and_reset_links_begin_with_the_public_address_too()
    {
        var invited = await server
            .Admin.Post(
                "/api/invitations",
                new
                {
                    name = "Nurse",
                    email = Person.NewEmail(),
                    grants = new[] { new { role = "admin" } },
                }
            )
            .Ok();
        var reset = await server
            .Admin.Post(
                $"/api/people/{(await Person.JoinAsync(server, new Grant(Role.Admin))).Id}/recovery",
                new { step = "reset" }
            )
            .Ok();

        Assert.All([invited, reset["link"]], link =>
            Assert.StartsWith("https://trials.example.org/invitation/", (string)link["url"], StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_reminder_has_a_link_only_where_there_is_wording_even_in_a_synthetic_study()
    {
        var study = await server.NewStudyAsync(AlertServer.Protocol + "\nsynthetic: true\n");
        await study.Put("wording/vas/ko", LinkSetup.Pain).Ok();
        foreach (var language in new[] { "ko", "id" })
        {
            await AlertServer.Enrol(study, language);
            await study
                .Put(
                    $"participants/{language}/contact",
                    new { email = $"{language}.{study.Study}@example.org", language }
                )
                .Ok();
        }

        await server.AdvanceAsync(5);
        await server.AdvanceToAsync("2026-03-02T00:00:00+09:00");

        Match LinkTo(string language) =>
            Link().Match(Assert.Single(server.Mail.To($"{language}.{study.Study}@example.org")).Message.TextBody);
        Assert.Contains(
            "통증",
            await server.As(null).Get(LinkTo("ko").Groups[1].Value).Shows(),
            StringComparison.Ordinal
        );
        Assert.False(LinkTo("id").Success);
        await study.Post("participants/id/links", new { visit = "day2" }).Refused(409, "visit", "no-wording");
    }

    [Fact]
    public async Task A_participant_is_reminded_only_of_a_visit_with_a_form_of_their_own()
    {
        var study = await server.NewStudyAsync(DiaryStudy.Protocol);
        var address = $"{study.Study}@example.org";
        await DiaryStudy.EnrolAsync(study, "2026-03-01");
        await study.Put("participants/P1/contact", new { email = address }).Ok();

        await server.AdvanceToAsync("2026-03-01T12:00:00Z");
        Assert.Empty(server.Mail.To(address));
        await server.AdvanceToAsync("2026-03-02T00:00:00Z");

        var link = Link().Match(Assert.Single(server.Mail.To(address)).Message.TextBody).Groups[1].Value;
        Assert.Contains("Home diary", await server.As(null).Get(link).Shows(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_number_that_a_form_calculates_can_raise_a_score_alert()
    {
        var study = await server.NewStudyAsync(
            DiaryStudy.Protocol
                + "\nalerts: { scores: [{ id: heavy, instrument: diary, scale: grams, atLeast: 90000 }] }"
        );
        var address = $"office.{study.Study}@example.org";
        await study
            .Post(
                "alert-rules",
                new
                {
                    channel = "email",
                    target = address,
                    kinds = (string[])["score"],
                }
            )
            .Ok();
        await DiaryStudy.EnrolAsync(study, "2026-03-01");

        foreach (var (occurrence, kg) in new[] { (1, 89), (2, 90) })
        {
            await study
                .Post(
                    "participants/P1/submissions",
                    new
                    {
                        visit = "extra",
                        instrument = "diary",
                        occurrence,
                        completedAt = "2026-03-01",
                        answers = new { kg },
                    }
                )
                .Ok();
        }
        await server.AdvanceToAsync("2026-03-01T04:00:00Z");

        Assert.Contains(
            "heavy on diary at visit extra (occurrence 2)",
            Assert.Single(server.Mail.To(address)).Message.TextBody,
            StringComparison.Ordinal
        );
    }

    [GeneratedRegex(@"https://trials\.example\.org(/answer/\w+)")]
    private static partial Regex Link();
}
