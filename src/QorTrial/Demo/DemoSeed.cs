using System.Text;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Storage;
using QorTrial.Application.Studies;
using QorTrial.Domain;
using Wolverine;

namespace QorTrial.Demo;

/// <summary>Enters the synthetic studies into a running server, through the requests that the API sends.</summary>
internal sealed class DemoSeed(IServiceProvider services)
{
    private const int Typists = 4;

    /// <summary>The actor of what precedes the accounts.</summary>
    private static readonly Caller Founder = new("qortrial demo", [new(Role.Admin)]);

    private static readonly string[] Studies = [DemoStudy.RunningId, DemoStudy.FinishedId];

    /// <param name="usable">
    /// Called once the running study is complete. The finished one, which takes most of the time, follows.
    /// </param>
    public async Task EnterAsync(Func<Task>? usable, CancellationToken cancellation)
    {
        var now = services.GetRequiredService<Ledger>().Now;
        var (running, finished) = (DemoStudy.Running(now), DemoStudy.Finished());
        foreach (var study in new[] { running, finished })
        {
            await SendAsync(new CreateStudy(Founder, Encoding.UTF8.GetBytes(study.Source)), cancellation);
        }

        // The history names accounts of their own, whose tokens nobody gets: what a visitor enters stands apart from
        // what was made up.
        var typists = new Dictionary<string, Caller>();
        foreach (var site in running.Protocol.Sites)
        {
            var token = await IssueAsync(
                $"Synthetic data entry, {site.Name}",
                GrantsOf(Role.Coordinator, site.Id),
                cancellation
            );
            typists[site.Id] = (await services.GetRequiredService<Accounts>().AuthenticateAsync(token))!;
        }

        Task TypeInAsync(DemoStudy study) =>
            Parallel.ForEachAsync(
                EntryPlanner.Write(study, now),
                new ParallelOptions { MaxDegreeOfParallelism = Typists, CancellationToken = cancellation },
                async (script, stop) =>
                {
                    foreach (var command in script.Commands)
                    {
                        await SendAsync(
                            new ChangeParticipant(typists[script.Site], study.Protocol.Id, script.Participant, command),
                            stop
                        );
                    }
                }
            );

        await TypeInAsync(running);
        await (usable?.Invoke() ?? Task.CompletedTask);
        await TypeInAsync(finished);
    }

    /// <summary>
    /// A working token for each role, by a name such as "coordinator at seoul". Those of the earlier ones that still
    /// work are kept.
    /// </summary>
    public async Task<Dictionary<string, string>> TokensAsync(
        IReadOnlyDictionary<string, string> earlier,
        CancellationToken cancellation
    )
    {
        var tokens = new Dictionary<string, string>();
        foreach (var role in Enum.GetValues<Role>())
        {
            var grants = GrantsOf(role);
            var name = grants[0].Describe();
            tokens[name] =
                earlier.GetValueOrDefault(name) is { } token
                && await services.GetRequiredService<Accounts>().AuthenticateAsync(token) is not null
                    ? token
                    : await IssueAsync($"Demo {name}", grants, cancellation);
        }

        return tokens;
    }

    /// <summary>The role in both studies: at Seoul, if it needs a site.</summary>
    public static Grant[] GrantsOf(Role role) =>
        GrantsOf(role, role is Role.Coordinator or Role.Investigator or Role.Pharmacist ? "seoul" : null);

    private static Grant[] GrantsOf(Role role, string? site) =>
        role == Role.Admin ? [new(role)] : Array.ConvertAll(Studies, study => new Grant(role, study, site));

    private async Task<string> IssueAsync(string name, Grant[] grants, CancellationToken cancellation) =>
        (await SendAsync(new CreateServiceAccount(Founder, new(name, grants)), cancellation)).Token;

    private async Task<TAnswer> SendAsync<TAnswer>(Request<TAnswer> request, CancellationToken cancellation)
        where TAnswer : class
    {
        await using var scope = services.CreateAsyncScope();
        var outcome = await scope
            .ServiceProvider.GetRequiredService<IMessageBus>()
            .InvokeAsync<Outcome<TAnswer>>(request, cancellation);
        return outcome.IsRefused
            ? throw new InvalidOperationException(
                $"The demo's {request} was refused: {string.Join("; ", outcome.Refusal.Faults)}"
            )
            : outcome.Value;
    }
}
