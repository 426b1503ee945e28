using System.Globalization;

namespace QorTrial.LocalPostgres;

/// <param name="Identity">Device and inode: the same after a rename or through a link, different for a copy.</param>
/// <param name="Owner">The owner's name, which names no account when the user id has none.</param>
internal sealed record FolderStatus(string Identity, uint OwnerId, string Owner)
{
    public static async Task<FolderStatus> OfAsync(string path)
    {
        var result = await Command.RunAsync(
            OperatingSystem.IsMacOS()
                ? ["stat", "-L", "-f", "%d-%i %u %Su", path]
                : ["stat", "-L", "-c", "%d-%i %u %U", path]
        );
        var fields = result.OutputOrThrow().Split(' ', 3);
        return new FolderStatus(fields[0], uint.Parse(fields[1], CultureInfo.InvariantCulture), fields[2]);
    }
}
