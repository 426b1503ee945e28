using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Forms;

/// <summary>Formulas are reconciled, as deviations are: this says which stored results are out of date.</summary>
internal static class Recalculation
{
    public static List<ParticipantEvent> Difference(Casebook casebook)
    {
        List<ParticipantEvent> events = [];
        foreach (var form in casebook.HasLogic ? casebook.Logic.Forms.Where(form => form.Definition.IsForm) : [])
        {
            var (was, now) = (form.Filling, form.Recalculated());
            if (form == casebook.Logic.Fields)
            {
                var (participant, changes) = (casebook.Participant, Change.Among(was.Values, now.Values));
                var failed = Eligibility
                    .Of(casebook.Study, participant, participant.ScreeningVersion, now)
                    .FailedCriteria;
                if (changes.Count > 0 || !failed.SequenceEqual(participant.FailedCriteria))
                {
                    events.Add(new FieldsRecalculated(changes, failed));
                }
            }
            else if (!ReferenceEquals(was, now))
            {
                events.Add(
                    new FormRecalculated(
                        was.Id,
                        was.Form.VisitOrNull,
                        was.Instrument,
                        was.Form.OccurrenceOrNull,
                        Change.Among(was.Values, now.Values),
                        new(was.Scores, now.Scores)
                    )
                );
            }
        }
        return events;
    }
}
