using NodaTime;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Events;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;

namespace QorTrial.Application.Imports.Rows;

/// <summary>
/// Numbers a participant's rows of logs and unscheduled visits where the file does not. Such a row takes the number of
/// the stored row that it is, so that importing it again does not double it. Any other gets a new number.
/// </summary>
internal sealed class RowNumbers
{
    private readonly ParticipantImport import;
    private readonly List<ImportRow> rows;

    /// <summary>The numbers that rows of the file have so far.</summary>
    private readonly HashSet<FormId> claimed;

    private RowNumbers(ParticipantImport import, List<ImportRow> rows) =>
        (this.import, this.rows, claimed) = (import, [.. rows], [.. rows.OfType<FormRow>().Select(row => row.Form)]);

    private IEnumerable<Submission> Stored => import.Participant.Submissions.Where(form => form.Occurrence > 0);

    /// <summary>
    /// The same rows, each with its number. The given list stays as it is, since it may be decided again.
    /// </summary>
    public static List<ImportRow> Assign(ParticipantImport import, List<ImportRow> rows)
    {
        if (!rows.Exists(row => row is FormRow { NeedsNumber: true }))
        {
            return rows;
        }

        // The surest signs come first, so that a weaker one cannot take a stored row from the row that it really is.
        var numbers = new RowNumbers(import, rows);
        numbers.Assign(numbers.FromSameFile);
        numbers.Assign(numbers.WithSameValues(), isByValues: true);
        numbers.Assign(numbers.OnSameDate());
        numbers.Assign(numbers.Next());
        return numbers.rows;
    }

    /// <summary>
    /// Equal for rows with the same values. It leaves out the identifying ones, which the history does not hold.
    /// </summary>
    private static int HashOf(RowValues row, IReadOnlyDictionary<string, FieldValue> values)
    {
        var hash = new HashCode();
        foreach (var item in row.Items.Where(known => !known.IsIdentifying))
        {
            if (RowValues.Essence(item, values.GetValueOrDefault(item.Id)) is { Codes: not [] } value)
            {
                hash.Add(value);
            }
        }

        return hash.ToHashCode();
    }

    private void Assign(Func<FormRow, IEnumerable<FormId>> candidatesOf, bool isByValues = false)
    {
        for (var position = 0; position < rows.Count; position++)
        {
            if (
                rows[position] is FormRow { NeedsNumber: true } row
                && candidatesOf(row).FirstOrDefault(claimed.Add) is { Occurrence: > 0 } form
            )
            {
                rows[position] = row with
                {
                    Occurrence = form.Occurrence,
                    NeedsNumber = false,
                    IsKnownByValues = isByValues,
                };
            }
        }
    }

    private IEnumerable<FormId> FromSameFile(FormRow row) =>
        import
            .CausedBy(row)
            .OfType<FormSubmittedV2>()
            .Select(submitted => submitted.Form)
            .Where(form => form with { Occurrence = 0 } == row.Form);

    /// <summary>
    /// A row that was corrected or voided here is also known by the values that it was first imported with, which a
    /// longer copy of its file still has.
    /// </summary>
    private Func<FormRow, IEnumerable<FormId>> WithSameValues()
    {
        var first = import
            .Stored.History.Where(known => known.Data is ParticipantEvent { Source: not null })
            .Select(known => ((ParticipantEvent)known.Data).Upcast())
            .OfType<FormSubmittedV2>()
            .ToDictionary(submitted => submitted.Submission);
        Submission AsImported(Submission now) =>
            now.WithValues(
                first[now.Id]
                    .Answers.ToDictionary(
                        pair => pair.Key,
                        pair => pair.Value.Digest is null ? pair.Value : now.ValueOf(pair.Key) ?? pair.Value
                    )
            ) with
            {
                Missing = first[now.Id].Missing,
            };

        Dictionary<FormId, ILookup<int, Submission>> series = [];
        return row =>
        {
            var values = row.Values;
            if (!series.TryGetValue(row.Form, out var known))
            {
                var stored = Stored
                    .Where(form => form.Form with { Occurrence = 0 } == row.Form)
                    .OrderBy(form => form.State)
                    .ToList();
                series[row.Form] = known = stored
                    .Concat(stored.Where(form => first.ContainsKey(form.Id)).Select(AsImported))
                    .ToLookup(form => HashOf(values, form.Values));
            }

            return known[HashOf(values, values.Certain.ToDictionary())]
                .Where(form => !claimed.Contains(form.Form) && row.Says(import, form, values, isAsked: _ => null))
                .Select(form => form.Form);
        };
    }

    /// <summary>A visit's form of the same date with other values is a correction. A log's row has no date.</summary>
    private Func<FormRow, IEnumerable<FormId>> OnSameDate()
    {
        var byVisit = Stored
            .Where(form => form is { IsLogRow: false, State: SubmissionState.Current })
            .ToLookup(form => form.Visit);
        return row =>
            byVisit[row.Visit]
                .Where(form => form.Instrument == row.Instrument.Id && row.HasTimeOf(import, form))
                .Select(form => form.Form);
    }

    /// <summary>The forms of one unscheduled visit that have the same date share a number.</summary>
    private Func<FormRow, IEnumerable<FormId>> Next()
    {
        string SeriesOf(FormId form) => form.Visit == "" ? $"log {form.Instrument}" : form.Visit;

        claimed.UnionWith(Stored.Select(form => form.Form));
        var highest = claimed
            .GroupBy(SeriesOf)
            .ToDictionary(series => series.Key, series => series.Max(form => form.Occurrence));
        var byDate = Stored
            .Where(form => form is { IsLogRow: false, State: SubmissionState.Current })
            .GroupBy(form => (form.Visit, Date: (LocalDate?)form.Completed.On))
            .ToDictionary(day => day.Key, day => day.Max(form => form.Occurrence));
        return Candidates;

        IEnumerable<FormId> Candidates(FormRow row)
        {
            var day = (row.Visit, row.CompletedAt?.Date);
            if (row.Visit != "" && byDate.TryGetValue(day, out var shared))
            {
                yield return row.Form with
                {
                    Occurrence = shared,
                };
            }

            yield return row.Form with
            {
                Occurrence = byDate[day] = ++highest[SeriesOf(row.Form)],
            };
        }
    }
}
