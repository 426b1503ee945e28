using QorTrial.Store.Events;

namespace QorTrial.Trial.Studies;

/// <summary>
/// The names of a study's streams. They all start with the name of the study's own stream, so that an index finds them
/// together.
/// </summary>
internal static class Streams
{
    /// <summary>The first part of the name of every stream of a study.</summary>
    public const string StudyKind = "study";

    /// <summary>Stands for the streams outside any study, where a study's id is expected.</summary>
    public const string Server = "";

    /// <summary>All the streams of a study, or of <see cref="Server"/>. The blind's stream is in neither.</summary>
    public static StreamSet Within(string study) =>
        study == Server ? StreamSet.Outside(OfStudy(""), OfBlind("")) : StreamSet.Under(OfStudy(study));

    /// <summary>As <see cref="Within"/>, with the study's blind.</summary>
    public static StreamSet WithBlind(string study) =>
        study == Server ? Within(study) : StreamSet.UnderAnd(OfStudy(study), OfBlind(study));

    /// <summary>
    /// The stream of a study's design, seed, lists and arms. It does not lie under the study's own, so that no read of
    /// "all of the study" can include it by accident.
    /// </summary>
    public static string OfBlind(string study) => $"blind/{study}";

    /// <summary>The study whose blind a stream is, if it is one.</summary>
    public static string? BlindOf(string stream) => stream.Split('/') is ["blind", var study] ? study : null;

    /// <summary>The study that a stream lies under, if any.</summary>
    public static string? StudyOf(string stream) => stream.Split('/') is ["study", var study, ..] ? study : null;

    public static string OfStudy(string study) => $"study/{study}";

    /// <summary>A stream that each study has, and <see cref="Server"/> too, such as that of its seals.</summary>
    public static string OfLog(string study, string name) => $"{(study == Server ? "server" : OfStudy(study))}/{name}";

    public static string OfParticipant(string study, string key) => $"study/{study}/participant/{key}";

    public static (string Study, string Key)? AsParticipant(string stream) =>
        stream.Split('/') is ["study", var study, "participant", var key] ? (study, key) : null;
}
