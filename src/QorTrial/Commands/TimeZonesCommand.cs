using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using NodaTime.Text;
using QorTrial.Application.Access;
using QorTrial.Application.Studies;
using QorTrial.Application.TimeZones;
using QorTrial.Domain.Studies;
using static QorTrial.Commands.OperatorCommand;

namespace QorTrial.Commands;

internal static class TimeZonesCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The rules as Noda Time publishes them: tzdb….nzd." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Only list the sites whose clocks would change." };
        return new("time-zones", "Look after the time zone rules.")
        {
            Runs(new("show", "Print the version of the rules in force."), async (_, services, _) =>
                Describe(await services.GetRequiredService<StudyCatalog>().ZoneRulesAsync())
            ),
            Runs(
                new("update", "Go by newer rules from now on. Stop the servers first.") { file, dryRun },
                async (parsed, services, cancellation) =>
                {
                    await using var stream = UserFiles.Open(parsed.GetRequiredValue(file));
                    var (rules, update) = (ValueOf(ZoneFile.Read(stream)), services.GetRequiredService<ZoneUpdate>());
                    return parsed.GetValue(dryRun)
                        ? Describe("Would update", ValueOf(await update.PreviewAsync(rules, cancellation)))
                        : Describe(
                            "Updated",
                            ValueOf(await update.RunAsync(rules, Operator.Caller.Actor, cancellation))
                        );
                },
                // The update rebuilds the projections, and holds a lock that keeps servers out meanwhile.
                needsSessions: true
            ),
        };
    }

    private static string Describe(ZoneRules rules) =>
        rules == ZoneRules.BuiltIn ? $"{rules.Version}, built in" : $"{rules.Version}, since {Time(rules.From)}";

    private static string Describe(string verb, ZonePreview update) =>
        string.Join(
            '\n',
            update
                .Shifts.Select(shift =>
                    $"{shift.Study}, {shift.Site} ({shift.Zone}): from {Time(shift.From)}, "
                    + $"UTC{shift.Becomes.ToString("m", null)} in place of UTC{shift.Was.ToString("m", null)}"
                )
                .DefaultIfEmpty("No site's clock changes.")
                .Prepend($"{verb} the time zone rules from {update.Previous} to {update.Version}.")
        );

    private static string Time(Instant at) => InstantPattern.General.Format(at);
}
