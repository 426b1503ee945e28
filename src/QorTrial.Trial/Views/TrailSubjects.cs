namespace QorTrial.Trial.Views;

/// <summary>
/// An event about a participant that lies outside their own stream. Their id and site are those of that moment.
/// </summary>
internal interface IAboutParticipant
{
    string ParticipantKey { get; }

    string Participant { get; }

    string Site { get; }
}

/// <summary>
/// An event outside the participants' streams that the readers of one site may see in the audit trail.
/// </summary>
internal interface IAboutSite
{
    /// <summary>Null if only readers of the whole study may see it.</summary>
    string? Site { get; }
}
