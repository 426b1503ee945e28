using QorTrial.Application.Audit;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using QorTrial.Trial.Access;

namespace QorTrial.Application.Access;

/// <summary>
/// The one place where access to a study is decided, whichever door the caller came through. It logs what it refuses.
/// </summary>
public sealed class Gate(StudyCatalog studies, RefusalLog refusals)
{
    /// <summary>A property, because the constructor is released and cannot take an internal type.</summary>
    internal ArmReader? Arms { get; init; }

    /// <summary>Refuses a caller who holds the right at none of the study's sites.</summary>
    public async Task<Outcome<StudyScope>> OpenAsync(Caller caller, string studyId, Right right = Right.Read)
    {
        if (await studies.FindAsync(studyId) is not { } study)
        {
            return Refusal.NotFound("study", $"There is no study {Quote.Of(studyId)}.");
        }

        List<Grant> grants = [.. caller.Grants.Where(grant => grant.Study == study.Id && grant.Role != Role.Admin)];

        // Nobody is granted both kinds of role, but an account may have had both before an amendment brought the blind.
        // It is then blinded.
        if (grants.Exists(grant => !grant.IsUnblinded()))
        {
            grants.RemoveAll(grant => grant.IsKeptApartIn(study));
        }

        if (grants.Count == 0)
        {
            refusals.Record(caller, study.Id, new(right));
            return Refusal.Forbidden(
                "authorization",
                $"You have no role in {study.Id}.{(caller.IsAdmin ? " An admin sees no study data without a grant." : "")}"
            ) with
            {
                IsLogged = true,
            };
        }

        var scope = new StudyScope(caller, study, grants, refusals, Arms);
        return scope.RefuseUnless(right) ?? (Outcome<StudyScope>)scope;
    }
}
