using QorTrial.Application.Exports.Source;
using QorTrial.Application.Tables;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Protocols;

namespace QorTrial.Application.Exports.Tabular;

/// <summary>
/// The columns that randomisation adds to a table. A study without arms gets none, and a blinded caller gets all but
/// the arm's.
/// </summary>
internal sealed class RandomisationColumns
{
    private readonly List<(Column Column, Func<ExportedParticipant, Cell> CellOf)> columns = [];

    /// <summary>The names that are in use, as an import compares them.</summary>
    private readonly HashSet<string> taken;

    /// <summary>The arm is named first, so that it has the same name in every table.</summary>
    private RandomisationColumns(ExportSource source)
    {
        taken = source.Randomisation is null
            ? []
            : [.. source.Study.Versions.SelectMany(NamesIn).Select(TableReader.KeyOf)];
        if (source.HasArms)
        {
            Add(Choice("arm", "The arm that the participant was randomised to", source.Arms), exported => exported.Arm);
        }
    }

    public IEnumerable<Column> Columns => columns.Select(entry => entry.Column);

    /// <summary>For a table of forms or deviations: the arm alone.</summary>
    public static RandomisationColumns OfArm(ExportSource source) => new(source);

    /// <summary>For a table with a row for each participant.</summary>
    /// <param name="flag">How the table spells a boolean.</param>
    /// <param name="code">How it writes a stratum's level.</param>
    public static RandomisationColumns OfParticipants(
        ExportSource source,
        Func<bool, Cell> flag,
        Func<string?, Cell> code
    )
    {
        var all = new RandomisationColumns(source);
        if (source.Randomisation is not { } plan)
        {
            return all;
        }

        void Add(Column column, Func<Randomisation, Cell> cellOf) =>
            all.Add(column, exported => exported.Participant.Randomisation is { } drawn ? cellOf(drawn) : default);

        Add(new("randomisationNumber", "Their place among the study's allocations") { Type = "integer" }, drawn =>
            Cell.Count(drawn.Number)
        );
        Add(new("randomisedOn", "The date of randomisation at the site") { Type = "date" }, drawn =>
            new(null, null, drawn.When.On)
        );
        Add(new("randomisedAt", "Its time, in UTC; blank if another system allocated"), drawn =>
            Cell.Of(drawn.When.At)
        );
        foreach (var factor in plan.Strata)
        {
            var (label, levels) = (factor.LabelIn(source.Study.Latest), source.LevelsOf(factor));
            Add(Choice($"stratum_{factor.Name}", $"{label}, as the allocation used it", levels), drawn =>
                code(drawn.Strata.GetValueOrDefault(factor.Name))
            );
            all.Add(Choice($"stratum_{factor.Name}_corrected", $"{label}, after any correction", levels), exported =>
                code(exported.Participant.Randomisation?.LevelToday(factor, exported.Participant))
            );
        }

        Add(
            new("randomisedInError", "Whether the randomisation was marked as made in error") { Type = "boolean" },
            drawn => flag(drawn.Error is not null)
        );
        Add(new("randomisationError", "Why it was marked so"), drawn => drawn.Error);
        Add(new("unblindedOn", "The date on which an investigator first broke the blind") { Type = "date" }, drawn =>
            drawn.UnblindedOn
        );
        return all;
    }

    public IEnumerable<Cell> CellsOf(ExportedParticipant exported) => columns.Select(entry => entry.CellOf(exported));

    private static Column Choice(string name, string meaning, List<Option> options) =>
        new(name, meaning) { Type = "choice", Options = options };

    /// <summary>
    /// Every name that an import would take for something of the protocol's own. That includes items which have no
    /// column of their name: those of another form, identifying ones, and those that are written as boxes.
    /// </summary>
    private static IEnumerable<string> NamesIn(Protocol protocol) =>
        protocol
            .Instruments.Values.Append(protocol.FieldForm)
            .SelectMany(form =>
                form.Items.SelectMany(item => new[] { item.Id, $"{item.Id}_missing" })
                    .Concat(form.Scales.Select(scale => scale.Id))
            )
            .Concat(protocol.Milestones.SelectMany(name => new[] { name, $"{name}_planned" }));

    /// <summary>A protocol may have an item called <c>arm</c>. Ours then gives way, as <c>study_arm</c>.</summary>
    private void Add(Column column, Func<ExportedParticipant, Cell> cellOf)
    {
        var name = column.Name;
        while (!taken.Add(TableReader.KeyOf(name)))
        {
            name = $"study_{name}";
        }

        columns.Add((column with { Name = name }, cellOf));
    }
}
