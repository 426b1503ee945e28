using System.Runtime.Loader;

namespace QorTrial.Commands;

/// <summary>
/// Has the runtime note which methods a start needs, and prepare them on another core the next time. The file holds no
/// data, and is ignored when it is missing, damaged or of another version.
/// </summary>
internal static class StartProfile
{
    /// <summary>Does nothing unless a server has used the folder before.</summary>
    public static void Use(string? dataFolder, string name)
    {
        if (dataFolder is not null && Directory.Exists(Path.Combine(dataFolder, "postgres")))
        {
            AssemblyLoadContext.Default.SetProfileOptimizationRoot(Path.GetFullPath(dataFolder));
            AssemblyLoadContext.Default.StartProfileOptimization($"{name}.profile");
        }
    }
}
