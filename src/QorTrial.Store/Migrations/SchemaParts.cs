using System.Reflection;
using Marten;
using QorTrial.Application.Storage;

namespace QorTrial.Store.Migrations;

/// <summary>
/// What the layers above tell <see cref="StoreMigration"/>, beyond the documents that they register with Marten.
/// </summary>
internal sealed class SchemaParts
{
    /// <summary>
    /// SQL for tables that Marten does not manage. It runs at every start, so it must be safe to repeat.
    /// </summary>
    public List<string> Sql { get; } = [];

    /// <summary>The projections' names, in the order in which they are rebuilt.</summary>
    public List<string> Projections { get; } = [];

    /// <summary>The assemblies whose code defines Marten's tables.</summary>
    public List<Assembly> Assemblies { get; } = [];

    /// <summary>Changes whenever one of those assemblies, or Marten, does.</summary>
    public string Build =>
        string.Join(
            ' ',
            Assemblies
                .Append(typeof(IDocumentStore).Assembly)
                .Select(assembly => assembly.ManifestModule.ModuleVersionId)
        );
}
