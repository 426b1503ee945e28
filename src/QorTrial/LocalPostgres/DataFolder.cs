namespace QorTrial.LocalPostgres;

internal static class DataFolder
{
    /// <summary>The current user's folder of that name, "data" or "demo". It is not created.</summary>
    public static string Default(string name)
    {
        if (OperatingSystem.IsMacOS() && Environment.IsPrivilegedProcess)
        {
            // Only Linux can let PostgreSQL's account into a folder under root's home.
            return Path.Combine("/Library/Application Support/qortrial", name);
        }

        var user = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return Path.IsPathRooted(user)
            ? Path.Combine(user, "qortrial", name)
            : throw new LocalPostgresException("This account has no home folder. Name a data folder with --data.");
    }
}
