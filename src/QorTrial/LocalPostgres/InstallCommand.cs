namespace QorTrial.LocalPostgres;

/// <summary>What to type to install PostgreSQL's server programs.</summary>
internal static class InstallCommand
{
    public static string ForThisMachine(int? major) =>
        OperatingSystem.IsMacOS()
            ? $"brew install postgresql@{major ?? Package.NewestMajor}"
            : ForLinux(PrivateFiles.Read("/etc/os-release") ?? "", major, Environment.IsPrivilegedProcess);

    /// <param name="osRelease">The text of <c>/etc/os-release</c>.</param>
    /// <param name="major">Null for whichever version the system offers.</param>
    public static string ForLinux(string osRelease, int? major, bool root)
    {
        var sudo = root ? "" : "sudo ";
        var families = osRelease
            .Split('\n')
            .Select(line => line.Split('=', 2))
            .Where(pair => pair is ["ID" or "ID_LIKE", _])
            .OrderBy(pair => pair[0].Length)
            .SelectMany(pair => pair[1].Trim().Trim('"', '\'').Split(' '));
        return families
            .Select(family =>
                family switch
                {
                    "debian" or "ubuntu" when major is null =>
                        $"{sudo}apt-get update && {sudo}apt-get install -y postgresql",
                    // A release carries one version. That script adds the PostgreSQL project's repository, which has
                    // them all.
                    "debian" or "ubuntu" => $"{sudo}apt-get update && {sudo}apt-get install -y postgresql-common && "
                        + $"{sudo}/usr/share/postgresql-common/pgdg/apt.postgresql.org.sh -y && {sudo}apt-get install "
                        + $"-y postgresql-{major}",
                    "rhel" or "centos" => $"{sudo}dnf module install -y postgresql:{major ?? 16}/server",
                    "amzn" => $"{sudo}dnf install -y postgresql{major ?? 16}-server",
                    "fedora" => $"{sudo}dnf install -y postgresql{major}-server",
                    "suse" or "opensuse" => $"{sudo}zypper install -y postgresql{major}-server",
                    "alpine" => $"{sudo}apk add postgresql{major}",
                    "arch" when major is null => $"{sudo}pacman -S postgresql",
                    _ => null,
                }
            )
            .FirstOrDefault(command => command is not null)
            ?? $"your system's package of the PostgreSQL {major ?? Package.NewestMajor} server, "
                + "with initdb and postgres on the PATH";
    }
}
