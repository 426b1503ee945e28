using QorTrial.Application.Imports.Rows;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Reading;

/// <summary>
/// Finds a form among the rows of one participant. Most have a few rows, which are searched. Those of a long log are
/// indexed, or reading it would take quadratic time.
/// </summary>
internal sealed class FormPositions
{
    private const int MostRowsSearched = 64;

    private readonly Dictionary<List<ImportRow>, Dictionary<FormId, int>> indexes = [];

    public void Add(List<ImportRow> rows, FormRow form)
    {
        indexes.GetValueOrDefault(rows)?[form.Form] = rows.Count;
        rows.Add(form);
    }

    /// <summary>Negative if no row so far holds the form.</summary>
    public int Last(List<ImportRow> rows, FormId form)
    {
        if (rows.Count <= MostRowsSearched)
        {
            return rows.FindLastIndex(row => row is FormRow other && other.Form == form);
        }

        if (!indexes.TryGetValue(rows, out var known))
        {
            indexes[rows] = known = [];
            foreach (var (position, row) in rows.Index().Where(at => at.Item is FormRow))
            {
                known[((FormRow)row).Form] = position;
            }
        }

        return known.GetValueOrDefault(form, -1);
    }
}
