using System.CommandLine;
using JasperFx;
using QorTrial.Web.Hosting;
using Wolverine;

namespace QorTrial.Commands;

/// <summary>
/// For developers, through ops/codegen: writes the code that Wolverine puts around the handlers. It needs no database.
/// </summary>
internal static class CodegenCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR");
        var command = new Command("codegen") { folder };
        command.Hidden = true;
        command.SetAction(
            (parsed, _) =>
            {
                var builder = TrialHost.CreateBuilder(new("Host=localhost", OnlyNode: true));
                builder.Services.ConfigureWolverine(options =>
                    options.CodeGeneration.GeneratedCodeOutputPath = Path.GetFullPath(parsed.GetRequiredValue(folder))
                );
                return builder.Build().RunJasperFxCommands(["codegen", "write"]);
            }
        );
        return command;
    }
}
