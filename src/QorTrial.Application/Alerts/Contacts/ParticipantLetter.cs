using QorTrial.Application.Alerts.Topics;
using QorTrial.Application.Mail;
using QorTrial.Domain.Alerts;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Alerts.Contacts;

/// <summary>
/// The mail that tells a participant that a window has opened. Others may see a subject, so it does not name the study.
/// </summary>
internal static class ParticipantLetter
{
    /// <summary>The Korean and the Indonesian are model-made translations.</summary>
    private static readonly Dictionary<string, Wording> Wordings = new()
    {
        ["en"] = new(
            "Your questionnaire is ready",
            (study, until) =>
                $"It is time for your next questionnaire in the study \"{study}\". Please complete it by {until}.",
            "Open it here, and keep this link to yourself:",
            "Your study team will tell you how to fill it in.",
            site => $"If you have questions, or want no more of these reminders, contact your study team ({site})."
        ),
        ["ko"] = new(
            "설문 작성 안내",
            (study, until) => $"\"{study}\" 연구의 다음 설문을 작성하실 때가 되었습니다. {until}까지 작성해 주십시오.",
            "아래 링크에서 작성하실 수 있습니다. 링크를 다른 사람과 공유하지 마십시오.",
            "작성 방법은 연구팀에서 안내해 드립니다.",
            site => $"문의 사항이 있거나 알림을 더 이상 받지 않으시려면 연구팀({site})에 연락해 주십시오."
        ),
        ["id"] = new(
            "Kuesioner Anda sudah siap",
            (study, until) =>
                $"Sudah waktunya mengisi kuesioner berikutnya dalam penelitian \"{study}\". "
                + $"Mohon diisi paling lambat {until}.",
            "Buka di sini, dan jangan bagikan tautan ini kepada orang lain:",
            "Tim peneliti akan memberi tahu cara mengisinya.",
            site =>
                "Jika ada pertanyaan, atau Anda tidak ingin menerima pengingat ini lagi, "
                + $"hubungi tim peneliti Anda ({site})."
        ),
    };

    public static IEnumerable<string> Languages => Wordings.Keys;

    /// <param name="link">Where the participant fills in the visit's forms.</param>
    public static Letter Of(string id, Contact contact, Casebook casebook, Reminder reminder, string? link)
    {
        var site = casebook.Study.Latest.FindSite(reminder.Site)!;
        var wanted = contact.Language ?? site.Language?.Split('-', '_')[0].ToLowerInvariant();
        var language = wanted is not null && Wordings.ContainsKey(wanted) ? wanted : "en";
        var wording = Wordings[language];
        var due = wording.Due(casebook.Protocol.Title, SiteTime.Closing(reminder.Window, site.TimeZone));
        return new(
            id,
            contact.Email!,
            wording.Subject,
            $"{due}\n\n{(link is null ? wording.NoLink : $"{wording.Link}\n{link}")}\n\n{wording.Questions(site.Name)}\n",
            language
        );
    }

    private sealed record Wording(
        string Subject,
        Func<string, string, string> Due,
        string Link,
        string NoLink,
        Func<string, string> Questions
    );
}
