using NodaTime;
using QorTrial.Trial.Participants;

namespace QorTrial.Application.Links;

/// <summary>
/// All that the holder of a link may know. It names no participant, and has no score and no submitted answer.
/// </summary>
/// <param name="Forms">Those left to answer, in the protocol's order. None unless the link is active.</param>
public sealed record Sitting(LinkState State, IReadOnlyList<OpenForm> Forms)
{
    /// <summary>The link's id, which unlike its token opens nothing from outside.</summary>
    public string Key => Link.Id;

    public string Language => Link.Language;

    public int FormCount => Link.Instruments.Count;

    public string StudyTitle => Stored.Study.Latest.Title;

    public bool Synthetic => Stored.Study.Latest.Synthetic;

    public string SiteName => Stored.Study.Latest.FindSite(Stored.Participant.Site)!.Name;

    /// <summary>By the site's clock, while the link is waiting.</summary>
    public LocalDateTime? Opens { get; internal init; }

    internal ParticipantLink Link { get; init; } = null!;

    internal StoredParticipant Stored { get; init; } = null!;

    /// <summary>Null if it is not left to answer.</summary>
    public OpenForm? Find(string? instrument) => Forms.FirstOrDefault(form => form.Id == instrument);

    public override string ToString() => nameof(Sitting);
}

/// <param name="Number">Its place among the link's forms, from 1.</param>
public sealed record OpenForm(int Number, WordedForm Form, Draft Draft)
{
    public string Id => Form.Instrument.Id;

    internal OwnAnswers Answers { get; init; } = null!;
}
