using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using QorTrial.Testing;
using QorTrial.Tests.Promises;

namespace QorTrial.Tests.Layers;

/// <summary>One top-level type's use of another.</summary>
/// <param name="Member">The member that is called or read, if any.</param>
internal sealed record Use(SourceType From, SourceType To, string Member)
{
    public override string ToString() => $"{From.Name} uses {To.Name}{(Member is null ? "" : $".{Member}")}";
}

/// <param name="Path">The project, and then the folders down to the type's file.</param>
internal sealed record SourceType(string Name, string[] Path)
{
    public string Project => Path[0];
}

/// <summary>
/// The product's types and what they use. A released type keeps its namespace when it moves, so a namespace does not
/// tell the folder: that comes from the source files.
/// </summary>
internal static partial class Product
{
    private static readonly string Root = Repository.PathOf("src");

    /// <summary>By their paths below <c>src</c>, without build output and generated code.</summary>
    public static Dictionary<string, string> Files { get; } =
        Directory
            .EnumerateFiles(Root, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Root, file))
            .Where(file =>
                Path.GetExtension(file) is ".cs" or ".razor"
                && !file.Split('/').Intersect(["bin", "obj", "Generated"]).Any()
            )
            .ToDictionary(file => file, file => File.ReadAllText(Path.Combine(Root, file)));

    public static Dictionary<string, SourceType> Types { get; } =
        Files.SelectMany(file => TypesIn(file.Key, file.Value)).DistinctBy(type => type.FullName).ToDictionary();

    private static ArchUnitNET.Domain.Architecture Architecture { get; } =
        new ArchLoader().LoadAssemblies([.. PublicTypes.Assemblies]).Build();

    public static List<Use> Uses { get; } =
    [
        .. from type in Architecture.Types
        let user = Find(type)
        where user is not null
        from dependency in type.Dependencies
        let used = Find(dependency.Target)
        where used is not null && used != user
        select new Use(
            user,
            used,
            (dependency as ArchUnitNET.Domain.Dependencies.IMemberMemberDependency)?.TargetMember.Name.Split('(')[0]
        ),
        .. UsesOfConstants(),
    ];

    /// <summary>
    /// The types in the assemblies whose source was not found, apart from what compilers and generators add.
    /// </summary>
    public static IEnumerable<string> TypesWithoutSource =>
        Architecture
            .Types.Where(type => Find(type) is null && type.FullName.StartsWith("QorTrial", StringComparison.Ordinal))
            .Select(type => type.FullName);

    /// <summary>
    /// A nested type counts as the type that it lies in. Null for a type that is not ours, or is generated.
    /// </summary>
    private static SourceType Find(IType type) => Types.GetValueOrDefault(type.FullName.Split('+', '`')[0]);

    /// <summary>
    /// The compiler copies a constant into its user, so ArchUnitNET cannot see these uses in the assemblies.
    /// </summary>
    private static IEnumerable<Use> UsesOfConstants()
    {
        var constants = (
            from type in PublicTypes.Assemblies.SelectMany(assembly => assembly.GetTypes())
            where Types.ContainsKey(type.FullName)
            from field in type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            where field.IsLiteral && !field.IsPrivate
            select (Written: $"{type.Name}.{field.Name}", Owner: Types[type.FullName], field.Name)
        ).ToLookup(constant => constant.Written);
        return from file in Files
            from user in TypesIn(file.Key, file.Value).Take(1)
            from written in MemberAccess().Matches(file.Value).Select(match => match.Value).Distinct()
            from constant in constants[written]
            select new Use(user.Type, constant.Owner, constant.Name);
    }

    private static IEnumerable<(string FullName, SourceType Type)> TypesIn(string file, string text)
    {
        var folders = file.Split('/')[..^1];
        var space = Namespace().Match(text) is { Success: true } stated
            ? stated.Groups[1].Value
            : string.Join('.', folders);
        var names = file.EndsWith(".razor", StringComparison.Ordinal)
            ? [Path.GetFileNameWithoutExtension(file)]
            : Declaration().Matches(text).Select(match => match.Groups["name"].Value);
        return names.Select(name => ($"{space}.{name}", new SourceType(name, folders)));
    }

    /// <summary>Leaves out what documentation comments refer to.</summary>
    [GeneratedRegex(@"(?<!cref=""|[\w.])[A-Z]\w*\.[A-Z]\w*")]
    private static partial Regex MemberAccess();

    [GeneratedRegex(@"^@?namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(public|internal) [a-z ]*?((class|struct|enum|interface|record( struct)?) |delegate .*? )(?<name>[A-Z]\w*)(?=[(<;\s])",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
