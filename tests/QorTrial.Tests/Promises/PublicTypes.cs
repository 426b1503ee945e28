using System.Reflection;
using System.Runtime.CompilerServices;

namespace QorTrial.Tests.Promises;

/// <summary>What a program can compile against, as one line for each type and member.</summary>
internal static class PublicTypes
{
    private const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    /// <summary>The product's assemblies, which lie beside the tests.</summary>
    public static IEnumerable<Assembly> Assemblies =>
        Directory
            .GetFiles(AppContext.BaseDirectory, "*.dll")
            .Select(Path.GetFileNameWithoutExtension)
            .Where(name => name.StartsWith("qortrial", StringComparison.OrdinalIgnoreCase) && name != "QorTrial.Tests")
            .Select(Assembly.Load);

    /// <summary>The types that can be reached through the assembly: its own, and those that it forwards.</summary>
    public static IEnumerable<Type> In(Assembly assembly) =>
        assembly
            .GetExportedTypes()
            .Concat(assembly.GetForwardedTypes())
            .Where(type =>
                type.IsVisible && type.Namespace?.StartsWith("Internal.Generated", StringComparison.Ordinal) != true
            );

    /// <summary>
    /// Each line starts with the assembly and the type's full name, and states one thing that callers rely on.
    /// </summary>
    public static IEnumerable<string> Lines() =>
        from assembly in Assemblies
        from type in In(assembly)
        from line in TraitsOf(type).Concat(type.GetMembers(Declared).SelectMany(LinesOf))
        select $"{assembly.GetName().Name} {type.FullName}: {line}";

    private static IEnumerable<string> TraitsOf(Type type)
    {
        yield return type switch
        {
            { IsEnum: true } => "enum",
            { IsInterface: true } => "interface",
            { IsValueType: true } => "struct",
            { IsAbstract: true, IsSealed: true } => "static class",
            { IsAbstract: true } => "abstract class",
            _ => "class",
        };

        // This line stands for the members that the compiler writes for a record.
        if (type.GetMethod("PrintMembers", Declared) is not null)
        {
            yield return "is a record";
        }

        // A new abstract member would break every class that derives from this one.
        if (!type.IsSealed)
        {
            var required = type.GetMethods(Declared)
                .Where(method => method.IsAbstract && IsVisible(method))
                .Select(method => method.Name);
            yield return $"can be derived from, with the abstract members ({string.Join(", ", required.Order(StringComparer.Ordinal))})";
        }

        for (
            var parent = type.BaseType;
            parent is { Namespace: not "System" } || parent == typeof(Exception);
            parent = parent.BaseType
        )
        {
            yield return $"is a {Name(parent)}";
        }

        foreach (
            var contract in type.IsEnum
                ? []
                : type.GetInterfaces().Where(contract => contract.IsVisible && contract.Name != "IEquatable`1")
        )
        {
            yield return $"is a {Name(contract)}";
        }
    }

    private static IEnumerable<string> LinesOf(MemberInfo member) =>
        member switch
        {
            FieldInfo { IsSpecialName: false } field when field.IsPublic || field.IsFamily =>
            [
                field.IsLiteral
                    ? $"const {field.Name} = {field.GetRawConstantValue()}".ReplaceLineEndings(" ")
                    : $"{(field.IsStatic ? "static " : "")}{Name(field.FieldType)} {field.Name}",
            ],
            MethodBase method when IsVisible(method) && !IsWrittenForRecord(method) => [Signature(method)],
            _ => [],
        };

    private static bool IsVisible(MethodBase method) => method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly;

    private static bool IsWrittenForRecord(MethodBase method) =>
        method.IsDefined(typeof(CompilerGeneratedAttribute))
        && method.Name
            is "Equals"
                or "GetHashCode"
                or "ToString"
                or "PrintMembers"
                or "<Clone>$"
                or "op_Equality"
                or "op_Inequality"
                or "get_EqualityContract"
                or ".ctor";

    /// <summary>Parameters' names and defaults count, since callers may name an argument or leave it out.</summary>
    private static string Signature(MethodBase method)
    {
        var returned = (method as MethodInfo)?.ReturnParameter;
        string[] words =
        [
            method.IsPublic ? null : "protected",
            method.IsStatic ? "static" : null,
            method is { IsVirtual: true, IsFinal: false, DeclaringType.IsSealed: false } ? "virtual" : null,
            returned?.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) == true ? "init" : null,
            returned is null ? null : Name(returned.ParameterType),
            method.Name + (method.IsGenericMethod ? $"`{method.GetGenericArguments().Length}" : ""),
        ];
        var parameters = method
            .GetParameters()
            .Select(parameter =>
                $"{Name(parameter.ParameterType)} {parameter.Name}{(parameter.IsOptional ? $" = {parameter.RawDefaultValue ?? "default"}" : "")}"
            );
        return $"{string.Join(' ', words.OfType<string>())}({(method.IsDefined(typeof(ExtensionAttribute)) ? "this " : "")}{string.Join(", ", parameters)})";
    }

    private static string Name(Type type) =>
        type.HasElementType ? Name(type.GetElementType()) + (type.IsArray ? "[]" : "&")
        : type.IsGenericType
            ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Name))}>"
        : type.Name;
}
