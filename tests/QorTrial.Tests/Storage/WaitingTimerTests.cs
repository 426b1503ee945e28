using QorTrial.Tests.Http;
using QorTrial.Tests.Imports;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Storage;

[Collection<SharedServer>]
public sealed class WaitingTimerTests(TrialServer server)
{
    [Fact]
    public async Task Releasing_the_owner_of_a_waiting_timer_writes_nothing_and_any_other_change_does()
    {
        Task<object> ChangedAsync(string change) =>
            server.SqlAsync(
                $"""
                with changed as (update wolverine.wolverine_incoming_envelopes set {change} where status = 'Scheduled' and message_type = 'participant-due' returning 1)
                select count(*) from changed
                """
            );
        await (await server.NewStudyAsync(Importing.Protocol)).ImportPeople(Importing.People).Ok();

        Assert.Equal(0L, await ChangedAsync("owner_id = 0"));
        Assert.NotEqual(0L, await ChangedAsync("owner_id = 0, execution_time = execution_time + interval '1 second'"));
    }
}
