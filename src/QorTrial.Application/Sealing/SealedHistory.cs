using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Trial.Studies;

namespace QorTrial.Application.Sealing;

/// <summary>Whose seals a caller asks for: a study's, or those of the streams outside any study.</summary>
/// <param name="Study">A study's id, or <see cref="Streams.Server"/>.</param>
/// <param name="Refusal">Null if the caller may.</param>
internal sealed record SealedHistory(string Study, Refusal? Refusal)
{
    /// <param name="action">Begins the refusal's sentence.</param>
    public static SealedHistory Of(StudyScope scope, string action = "Reading seals") =>
        new(scope.StudyId, scope.RefuseUnlessWholeStudy(action));

    public static SealedHistory OfServer(Caller caller) => new(Streams.Server, caller.RefuseUnlessAdmin());
}
