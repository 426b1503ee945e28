using System.Text;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Application.Audit;
using QorTrial.Application.Participants;
using QorTrial.Application.Studies;
using QorTrial.Domain;

namespace QorTrial.Demo;

/// <summary>Enters the synthetic studies into a running server, and gives each role its place in them.</summary>
internal sealed class DemoSeed(IServiceProvider services)
{
    private const int Typists = 4;

    private static readonly string[] Unrandomised = [DemoStudy.RunningId, DemoStudy.FinishedId];

    private readonly DemoRequests requests = new(services);

    /// <param name="usable">
    /// Called once the running study is complete. The finished one and the trial, which take most of the time, follow.
    /// </param>
    public async Task EnterAsync(Func<Task>? usable, CancellationToken cancellation)
    {
        var now = services.GetRequiredService<Ledger>().Now;
        var (running, finished) = (DemoStudy.Running(now), DemoStudy.Finished());
        foreach (var study in new[] { running, finished })
        {
            await requests.SendAsync(
                new CreateStudy(DemoRequests.Founder, Encoding.UTF8.GetBytes(study.Source)),
                cancellation
            );
        }

        var typists = new Dictionary<string, Caller>();
        foreach (var site in running.Protocol.Sites)
        {
            typists[site.Id] = await requests.NewActorAsync(
                $"data entry, {site.Name}",
                Array.ConvertAll(Unrandomised, study => new Grant(Role.Coordinator, study, site.Id)),
                cancellation
            );
        }

        Task TypeInAsync(DemoStudy study) =>
            Parallel.ForEachAsync(
                EntryPlanner.Write(study, now),
                new ParallelOptions { MaxDegreeOfParallelism = Typists, CancellationToken = cancellation },
                async (script, stop) =>
                {
                    foreach (var command in script.Commands)
                    {
                        await requests.SendAsync(
                            new ChangeParticipant(typists[script.Site], study.Protocol.Id, script.Participant, command),
                            stop
                        );
                    }
                }
            );

        await TypeInAsync(running);
        var trial = await TrialSeed.OpenAsync(services, cancellation);
        await (usable?.Invoke() ?? Task.CompletedTask);
        await Task.WhenAll(trial.EnterAsync(cancellation), TypeInAsync(finished));
    }

    /// <summary>
    /// Adds the trial to a demo that an earlier release made, whose people and tokens get their roles in it. It goes on
    /// where an earlier attempt was stopped.
    /// </summary>
    /// <param name="usable">Called once the trial exists. Its participants follow.</param>
    public async Task AddTrialAsync(
        IReadOnlyDictionary<string, string> tokens,
        Func<Task> usable,
        CancellationToken cancellation
    )
    {
        var trial = await TrialSeed.OpenAsync(services, cancellation);
        foreach (var role in Enum.GetValues<Role>().Where(role => role != Role.Admin))
        {
            var change = new GrantChange(Grant.In(TrialPlan.Id, GrantsOf(role)));
            string?[] accounts = [DemoPeople.IdOf(role), (await HolderAsync(tokens, role))?.Account];
            foreach (var account in accounts.OfType<string>())
            {
                // An account is not found if its role is new, or if a visitor has revoked it.
                var request = new ChangeGrants(DemoRequests.Founder, account, change);
                var outcome = await requests.InvokeAsync(request, cancellation);
                if (outcome.Refusal?.Kind != RefusalKind.NotFound)
                {
                    DemoRequests.Accepted(outcome, request);
                }
            }
        }

        await usable();
        await trial.EnterAsync(cancellation);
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
            var name = NameOf(role);
            tokens[name] = await HolderAsync(earlier, role) is null
                ? await requests.IssueTokenAsync($"Demo {name}", GrantsOf(role), cancellation)
                : earlier[name];
        }

        return tokens;
    }

    /// <summary>
    /// The role in every study, or only in the trial if it is an unblinded one. It is at Seoul, if it needs a site.
    /// </summary>
    public static Grant[] GrantsOf(Role role)
    {
        var site = role is Role.Coordinator or Role.Investigator or Role.Pharmacist ? TrialPlan.VisitorsSite : null;
        var inTrial = new Grant(role, TrialPlan.Id, site);
        return role == Role.Admin ? [new(role)]
            : inTrial.IsUnblinded() ? [inTrial]
            : [.. Unrandomised.Select(study => inTrial with { Study = study }), inTrial];
    }

    private static string NameOf(Role role) => GrantsOf(role)[0].Describe();

    /// <summary>Null unless there is a token for the role, and it works.</summary>
    private async Task<Caller?> HolderAsync(IReadOnlyDictionary<string, string> tokens, Role role) =>
        tokens.GetValueOrDefault(NameOf(role)) is { } token ? await requests.CallerOfAsync(token) : null;
}
