using QorTrial.Application.Audit;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Application.Reports.ValidationStudy;

public sealed class ValidationQuery(Casebooks casebooks, Ledger ledger)
{
    /// <summary>
    /// Of the selection's instrument, or else the protocol's first. It replays the selected sites' participants.
    /// </summary>
    public Task<Outcome<ValidationReport>> GetAsync(
        Selection selection,
        ValidationOptions options,
        CancellationToken cancellation
    ) =>
        ValidationTally
            .Start(selection.Scope.Study, selection.Instrument, selection.Sites, options)
            .Then<ValidationReport>(async tally =>
            {
                var moment = selection.Scope.AsOf?.Moment ?? ledger.Now;
                await foreach (var casebook in casebooks.OfAsync(selection, cancellation))
                {
                    tally.Add(casebook);
                }

                return tally.Report(moment);
            });
}
