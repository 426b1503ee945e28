using QorTrial.Application.Tables;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Application.Imports.Rows;

/// <summary>What rows need to know about their file: how events name it, and how faults name its columns.</summary>
/// <param name="source">The file, with no row yet.</param>
internal sealed class RowOrigin(ImportSource source)
{
    /// <summary>How faults name the column of participants' ids, whatever its header.</summary>
    public const string IdColumn = "participant";

    private readonly Dictionary<string, string> headers = [];
    private HashSet<(int? Row, string? Column)> unreadable = [];

    public ImportSource Source => source;

    public void SetHeader(string name, string header) => headers[name] = header;

    /// <summary>The header under which the file has the column of that name.</summary>
    public string HeaderOf(string name) => headers.GetValueOrDefault(name, name);

    public void SetUnreadable(IEnumerable<TableFault> faults) =>
        unreadable = [.. faults.Select(fault => (fault.Row, fault.Column))];

    /// <summary>True if the cell could not be read, and so has been reported already.</summary>
    public bool HasFault(int row, string name) => unreadable.Contains((row, HeaderOf(name)));
}
