using Microsoft.Extensions.Hosting;
using Npgsql;
using QorTrial.Application;

namespace QorTrial.Store.Messaging;

/// <summary>
/// At each start of a lone server, Wolverine sets the owner of every stored message to nobody. Waiting timers have no
/// owner already, and rewriting a large study's would take many seconds, so a trigger skips those rows. It needs
/// Wolverine's tables, so it comes last.
/// </summary>
internal sealed class WaitingTimers(NpgsqlDataSource database, StoreSettings settings) : IHostedService
{
    private const string Trigger = $"""
        do $$ begin
          if not exists (select from pg_trigger where tgname = 'qortrial_skip_unchanged') then
            create trigger qortrial_skip_unchanged before update of owner_id on {StrandedMessages.Inbox} for each row
              when (old.status = 'Scheduled' and old.owner_id = 0) execute function suppress_redundant_updates_trigger();
          end if;
        end $$
        """;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (settings.OnlyNode)
        {
            await using var command = database.CreateCommand(Trigger);
            await command.ExecuteNonQueryAsync(cancellationToken);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
