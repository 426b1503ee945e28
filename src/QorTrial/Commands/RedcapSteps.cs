using System.Text.RegularExpressions;
using NodaTime;
using QorTrial.Application.Imports.Redcap;
using QorTrial.Domain;
using QorTrial.Domain.Protocols;

namespace QorTrial.Commands;

/// <summary>The commands that import a REDCap project's records into the studies that were drafted from it.</summary>
internal static partial class RedcapSteps
{
    /// <param name="export">The path of the records, if the draft was given it.</param>
    public static string Of(IReadOnlyList<Protocol> protocols, IReadOnlyList<Variable> variables, string? export)
    {
        var variable = variables
            .FirstOrDefault(known =>
                known is { IsIdentifier: false, Type: "text" }
                && known.Validation.StartsWith("date", StringComparison.Ordinal)
                && Enrollment().IsMatch(known.Name)
            )
            ?.Name
            ?? (
                protocols[0].Instruments.GetValueOrDefault(variables[0].Form) is { IsForParticipants: true }
                    ? $"{variables[0].Form}_timestamp"
                    : null
            );
        var today = SystemClock.Instance.GetCurrentInstant().InZone(protocols[0].Sites[0].TimeZone).Date;
        var commands = protocols.Select(protocol =>
            $"  qortrial import redcap {Quoted(export ?? "EXPORT.csv")} --study {protocol.Id} --enrolled {variable ?? today.Iso()}\n"
        );
        return "\nCreate a study from each protocol. Then import the records, first with --dry-run:\n"
            + string.Concat(commands)
            + (
                variable is null
                    ? "No variable is named like a date of enrollment. Put the right variable or date in the place of today's.\n"
                    : $"Check that {variable} is the date of enrollment.\n"
            );
    }

    private static string Quoted(string path) => PlainPath().IsMatch(path) ? path : $"'{path.Replace("'", @"'\''")}'";

    [GeneratedRegex("enrol|consent|randomi")]
    private static partial Regex Enrollment();

    [GeneratedRegex(@"^[\w./:-]+\z")]
    private static partial Regex PlainPath();
}
