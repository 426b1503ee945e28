using QorTrial.Tests.Support;

namespace QorTrial.Tests.Links;

/// <summary>
/// A study whose participants keep a diary with every type of item, beside a form that only staff fill in.
/// </summary>
internal static class DiaryStudy
{
    public const string Protocol = """
        id: diary
        title: Recovery at home
        synthetic: true
        sites: [{ id: leeds, name: Leeds, timeZone: Europe/London, language: en }]
        fields:
          name: { type: text, identifying: true }
        forms:
          vitals:
            title: Vital signs
            items: [{ id: weight, label: Weight at the clinic, type: number }]
          diary:
            title: Home diary
            by: participant
            items:
              - { id: intro, section: This week, type: display, label: "Hello [name]. You weighed [baseline][weight]." }
              - { id: dizzy, label: "Have you felt dizzy?", type: boolean, required: true, help: Even for a moment. }
              - { id: days, label: "On how many days?", type: integer, min: 1, max: 7, showIf: "[dizzy] = 1", required: true }
              - { id: fell, label: "Did you fall on any of those [days] days?", type: boolean, showIf: "[days] > 0" }
              - { id: kg, section: Your body, label: Your weight, type: number, unit: kg, min: 1, max: 400, expect: { min: 35, max: 200 } }
              - { id: pain, label: Your pain, type: integer, as: slider, min: 0, max: 10 }
              - { id: signs, label: What have you had, type: choices, options: [{ code: N, label: Nausea }, { code: "01", label: Headache }] }
              - { id: mood, label: Your mood, type: choice, options: [{ code: A, label: Good }, { code: B, label: Low }, { code: C, label: Old option, retired: true }] }
              - { id: grams, label: In grams, type: number, formula: "[kg] * 1000" }
              - { id: gained, label: Gained, type: number, formula: "[kg] - [baseline][weight]" }
              - { id: twice, label: Twice gained, type: number, formula: "[gained] * 2" }
              - { id: flag, label: For the office, type: text, hidden: true }
              - { id: woke, section: Times, label: When did you wake, type: time }
              - { id: slept, label: When did you go to bed, type: datetime }
              - { id: seen, label: Last seen by a doctor, type: date, max: today }
              - { id: since, label: Unwell since, type: date, partial: true }
              - { id: phone, section: Last, label: Your telephone, type: text, format: phone, identifying: true }
              - { id: words, label: "Anything else? We call [phone].", type: note }
            checks:
              - { id: calm, require: "[pain] < 9 or [mood] = 'B'", text: Strong pain seldom goes with a good mood }
              - { id: steady, require: "[kg] < [baseline][weight] + 10", text: Far above the clinic weight }
        visits:
          - { id: baseline, anchor: enrollment, day: 0, window: { late: 9 }, forms: [vitals] }
          - { id: home, anchor: enrollment, day: 2, window: { early: 1, late: 7 }, forms: [vitals, diary] }
          - { id: extra, unscheduled: true, forms: [diary] }
        withdrawalReasons: [{ id: lost, text: Lost }]
        """;

    /// <summary>P1's <c>home</c> is open, and staff have entered her name and her weight.</summary>
    public static async Task<StudyApi> DiaryStudyAsync(this TrialServer server)
    {
        var study = await server.NewStudyAsync(Protocol);
        await EnrolAsync(study, "2026-02-27");
        await study
            .Post(
                "participants/P1/submissions",
                new
                {
                    visit = "baseline",
                    instrument = "vitals",
                    completedAt = "2026-02-27",
                    answers = new { weight = 61.75 },
                }
            )
            .Ok();
        return study;
    }

    public static async Task EnrolAsync(StudyApi study, string on)
    {
        await study
            .Post(
                "participants",
                new
                {
                    id = "P1",
                    site = "leeds",
                    screenedOn = on,
                    fields = new { name = "Ada Synthetic" },
                }
            )
            .Ok();
        await study.Post("participants/P1/enrollment", new { consentedOn = on, enrolledOn = on }).Ok();
    }
}
