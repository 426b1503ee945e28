using System.CommandLine;
using QorTrial.Application.Audit.Checks;
using QorTrial.Application.Audit.Sealing;
using QorTrial.Trial.Studies;

namespace QorTrial.Commands;

/// <summary><c>audit verify FILE [--seal FILE]</c>: checks an audit export, with no server or database.</summary>
internal static class AuditCommand
{
    private const int MostShown = 20;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The audit export, one event a line." };
        var sealFile = CommandLine.Setting("--seal", "FILE", "A seal that was kept outside the server.");
        var verify = new Command(
            "verify",
            "Check an audit export, and name the first event or allocation that is wrong."
        )
        {
            file,
            sealFile,
        };
        verify.SetAction(
            (parsed, cancellation) =>
            {
                var seal = parsed.ValueOf(sealFile) is { } path ? ReadSeal(path) : null;
                var result = Read(parsed.GetRequiredValue(file), export =>
                    ExportCheck.Verify(export, seal, cancellation)
                );
                if (!result.Valid)
                {
                    PrintProblems(result, parsed.InvocationConfiguration.Output);
                    throw new CommandException(
                        $"The export does not verify. The first problem: {Describe(result.Problems[0])}"
                    );
                }

                PrintSuccess(result, seal, parsed.InvocationConfiguration.Output);
                return Task.CompletedTask;
            }
        );
        return new Command("audit", "Fetch seals and audit exports, and verify them with no server.")
        {
            AuditFetchCommands.Seal(),
            AuditFetchCommands.Export(),
            verify,
        };
    }

    private static Seal ReadSeal(string path) =>
        Read(path, ExportCheck.ReadSeal) is var read && read.IsRefused
            ? throw new CommandException($"{path}: {read.Refusal.Faults[0].Message}")
            : read.Value;

    private static T Read<T>(string path, Func<Stream, T> read)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return read(stream);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            throw new CommandException(
                $"{path}: {(Directory.Exists(path) ? "This is a folder, not a file." : File.Exists(path) ? failure.Message : "There is no such file.")}"
            );
        }
    }

    private static void PrintSuccess(Verification result, Seal? seal, TextWriter output)
    {
        output.WriteLine(
            $"Verified: {result.Events} events, every chain intact. Logged redactions: {result.Redactions}."
        );
        if (result.Allocations is { } allocations)
        {
            output.WriteLine(Describe(allocations));
        }

        if (seal is null)
        {
            output.WriteLine(
                "No seal was given, so a cut tail, a dropped participant or a chain that was computed "
                    + "again would not show."
            );
            return;
        }

        output.WriteLine(
            Printable(
                $"The seal of {(seal.Study == Streams.Server ? "the accounts" : seal.Study)}, "
                    + $"made at {seal.SealedAt} with the key {seal.KeyFingerprint()}, "
                    + $"matches all {seal.Count} events up to sequence {seal.Sequence}."
            )
        );
        if (result.Events - result.BlindEvents - seal.Count is > 0 and var later)
        {
            output.WriteLine($"Later events, which only their chains cover: {later}.");
        }
    }

    private static string Describe(AllocationsChecked allocations) =>
        allocations switch
        {
            { DrawnAgain: > 0 } => $"All {allocations.DrawnAgain} allocations were drawn again, and came out the same. "
                + $"Designs or lists that were set after the first allocation: {allocations.LaterDesigns}.",
            { External: > 0 } => $"All {allocations.External} allocations match their digests. "
                + "Another system made them, so they cannot be drawn again.",
            _ => $"The {allocations.Randomised} allocations were not drawn again. "
                + "That takes an export of the whole study, made after it has been unblinded.",
        };

    private static void PrintProblems(Verification result, TextWriter output)
    {
        foreach (var problem in result.Problems.Take(MostShown))
        {
            output.WriteLine(Describe(problem));
        }

        if (result.Problems.Count > MostShown)
        {
            output.WriteLine($"At least {result.Problems.Count - MostShown} more problems follow.");
        }
    }

    private static string Describe(AuditProblem problem)
    {
        static string? Named(string name, long? number) => number is null ? null : $"{name} {number}";

        string?[] place =
        [
            Named("line", problem.Line),
            Named("sequence", problem.Sequence),
            problem.Stream,
            Named("version", problem.Version),
        ];
        return Printable(
            string.Join(", ", place.OfType<string>()) is { Length: > 0 } where
                ? $"{where}: {problem.Message}"
                : problem.Message
        );
    }

    /// <summary>The file is not to be trusted, and could otherwise rewrite the verdict on the terminal.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? '?' : character));
}
