using System.Diagnostics.Metrics;
using Marten;
using Marten.Services;
using QorTrial.Domain.Participants.Events;
using QorTrial.Store.Monitoring;
using QorTrial.Trial.Studies;

namespace QorTrial.Trial.Participants;

/// <summary>Counts forms once they are committed, by whichever door they came.</summary>
internal sealed class SubmissionCounter(IMeterFactory meters) : DocumentSessionListenerBase
{
    private readonly Counter<long> submissions = meters
        .Create(Meters.Name)
        .CreateCounter<long>("qortrial.submissions", "{form}");

    public override Task AfterCommitAsync(IDocumentSession session, IChangeSet commit, CancellationToken token)
    {
        foreach (var stored in submissions.Enabled ? commit.GetEvents() : [])
        {
            if ((stored.Data as ParticipantEvent)?.Upcast() is FormSubmittedV2 form)
            {
                submissions.Add(
                    1,
                    new("study", Streams.AsParticipant(stored.StreamKey!)?.Study),
                    new("instrument", form.Instrument)
                );
            }
        }

        return Task.CompletedTask;
    }
}
