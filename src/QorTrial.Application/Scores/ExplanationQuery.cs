using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Studies;

namespace QorTrial.Application.Scores;

public sealed record ExplainedSubmission(
    string Id,
    string Visit,
    string Instrument,
    SubmissionState State,
    ScoreExplanation Explanation
)
{
    /// <summary>By the very definition that scored it, whatever has been amended since.</summary>
    public static ExplainedSubmission Of(Study study, Submission submission) =>
        new(
            submission.Id,
            submission.Visit,
            submission.Instrument,
            submission.State,
            ScoreExplanation.Of(
                study
                    .Versions.Select(protocol => protocol.Instruments.GetValueOrDefault(submission.Instrument))
                    .First(instrument => instrument?.Digest == submission.Definition)!,
                submission.Answers
            )
        );
}

public sealed record ExplainedSubmissions(IReadOnlyList<ExplainedSubmission> Items);

public sealed class ExplanationQuery(ParticipantQueries participants)
{
    /// <summary>A participant's current questionnaires, or else the one that is named, whatever its state.</summary>
    public async Task<Outcome<ExplainedSubmissions>> ListAsync(
        StudyScope scope,
        string id,
        string? visit,
        string? instrument,
        string? submission,
        CancellationToken cancellation
    )
    {
        var found = await participants.CasebookAsync(scope, id, cancellation);
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var (study, participant) = (found.Value.Study, found.Value.Participant);
        var (visits, instruments) = (
            study.Versions.SelectMany(protocol => protocol.Visits).Select(known => known.Id),
            study.Versions.SelectMany(protocol => protocol.Instruments.Keys)
        );
        var chosen = submission is null
            ? participant.CurrentSubmissions
            : participant.Submissions.Where(known => known.Id == submission);
        return visit is not null && !visits.Contains(visit) ? Refusal.Unknown("visit", visit, visits)
            : instrument is not null && !instruments.Contains(instrument)
                ? Refusal.Unknown("instrument", instrument, instruments)
            : submission is not null && !chosen.Any()
                ? Refusal.NotFound("submission", $"This participant has no submission {Quote.Of(submission)}.")
            : new ExplainedSubmissions([
                .. chosen
                    .Where(known => !study.Version(known.ProtocolVersion).Instruments[known.Instrument].IsForm)
                    .Where(known =>
                        known.Visit == (visit ?? known.Visit) && known.Instrument == (instrument ?? known.Instrument)
                    )
                    .Select(known => ExplainedSubmission.Of(study, known)),
            ]);
    }
}
