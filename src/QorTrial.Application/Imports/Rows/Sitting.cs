using JasperFx.Events;
using NodaTime;
using QorTrial.Application.Imports.Reading;
using QorTrial.Application.Participants;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Deviations;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Application.Imports.Rows;

internal enum Effect
{
    Unchanged,
    Created,
    Corrected,
}

/// <summary>A stored value that a row would change. Null is a blank.</summary>
internal sealed record Difference(string Column, string? Old, string? New);

/// <summary>One participant's rows, put through the decisions of typed entries, with the deviations reconciled once at the end.</summary>
internal sealed class Sitting(ImportTable table, StoredParticipant stored, IReadOnlyList<IEvent> history, Instant now)
{
    private ImportRow row = null!;
    private Dictionary<string, int> rowOfVisit = [];
    private int entered;

    public StoredParticipant Stored => stored;

    public Casebook Before { get; } = new(stored.Study, stored.Participant, now);

    public Casebook Casebook { get => field ?? Before; private set; }

    public Participant Participant => Casebook.Participant;

    public List<ParticipantEvent> Events { get; private init; } = [];

    public List<Effect> Effects { get; private init; } = [];

    public List<ImportedCorrection> Corrections { get; private init; } = [];

    public List<TableFault> Faults { get; } = [];

    public List<(int Row, string Text)> Remarks { get; private init; } = [];

    /// <summary>True once a row that was to screen or enrol the participant has failed, so that their forms would only repeat its fault.</summary>
    public bool IsStalled { get; set; }

    public Sitting Enter(List<ImportRow> rows)
    {
        foreach (var next in rows)
        {
            (row, var events, var corrections) = (next, Events.Count, Corrections.Count);
            next.Enter(this);
            Effects.Add(Events.Count == events ? Effect.Unchanged : Corrections.Count > corrections ? Effect.Corrected : Effect.Created);
            if (Events.Count > events && next is FormRow form)
            {
                rowOfVisit.TryAdd(form.Form.Visit, next.Row);
            }
        }

        entered = Events.Count;
        return Reconciled();
    }

    /// <summary>All that <see cref="Resume"/> needs, in less memory. It is good for nothing else.</summary>
    public Sitting Shelved() => Copy(now);

    /// <summary>The same decisions at a later moment, by which other forms may have become missed. It holds while the stream has not grown.</summary>
    public Sitting Resume(Instant later)
    {
        var resumed = Copy(later);
        resumed.Casebook = resumed.Before.With(resumed.Events);
        return resumed.Reconciled();
    }

    /// <summary>False if it was refused, which is then a fault of the row.</summary>
    /// <param name="columnOf">The column that each field of the command came from, where it has another name.</param>
    public bool Apply(ParticipantCommand command, Func<string, string?>? columnOf = null)
    {
        var outcome = command.RefuseIfMalformed() ?? Casebook.Handle(command, reconcile: false);
        if (outcome.IsRefused)
        {
            foreach (var fault in outcome.Refusal.Faults)
            {
                Fault(columnOf?.Invoke(fault.Field) ?? (fault.Field is "id" or "study" ? ImportTable.Id : fault.Field.Split('.')[^1]), fault.Message + Advice(command, outcome.Refusal));
            }

            return false;
        }

        var source = table.Source with { Row = row.Row };
        Events.AddRange(outcome.Value.Events.Select(fact => fact with { Source = source }));
        Casebook = outcome.Value.After;
        return true;
    }

    /// <summary>The reason for changing these stored values. Null, with a fault or a notice, if they must stay.</summary>
    public string? ReasonFor(params IReadOnlyList<Difference> differences)
    {
        if (row.IsFlawed || differences.Count == 0 || WasUndone<ParticipantEvent>())
        {
            return null;
        }

        foreach (var (column, old, given) in differences)
        {
            if (row.Reason is null)
            {
                Fault(column, $"This would change {Show(old)} to {Show(given)}. Give the reason, in the option 'reason' or a column of that name.");
            }
            else
            {
                Corrections.Add(new(row.Row, Participant.Id, table.HeaderOf(column), old, given));
            }
        }

        return row.Reason;
    }

    /// <summary>
    /// For a row that does not hold. True, with a notice, if this very row once caused such an event: someone has changed it since,
    /// and the file's return undoes that only with a reason.
    /// </summary>
    public bool WasUndone<TEvent>()
        where TEvent : ParticipantEvent
    {
        var undone = row.Reason is null && history.Any(known => known.Data is TEvent { Source: { } source } && source.Row == row.Row && source.Sha256 == table.Sha256);
        if (undone)
        {
            Remark("imported from this file before, but what is stored now differs. It stays; to change it, import with a reason.");
        }

        return undone;
    }

    /// <summary>A cell that could not be read has its fault already.</summary>
    public void Fault(string column, string cause)
    {
        if (!row.IsFlawed || !table.HasFault(row.Row, column))
        {
            Faults.Add(new(row.Row, table.HeaderOf(column), cause));
        }
    }

    public void Remark(string text) => Remarks.Add((row.Row, text));

    private static string Show(string? value) => value is null ? "a blank" : Quote.Of(value);

    private static string Advice(ParticipantCommand command, Refusal refusal) => command is Submit && refusal.Code == "withdrawn"
        ? " If the form was on record before the withdrawal was, put yes in a column afterWithdrawal, and it is stored with its deviation."
        : "";

    private static string? VisitOf(ParticipantEvent fact) => fact switch
    {
        DeviationRaised raised => raised.Finding.Visit,
        DeviationRetracted retracted => retracted.Finding.Visit,
        DeviationChanged changed => changed.Finding.New.Visit,
        _ => null,
    };

    private Sitting Copy(Instant at) =>
        new(table, stored, [], at) { Events = Events[..entered], Effects = Effects, Corrections = Corrections, Remarks = Remarks, rowOfVisit = rowOfVisit, entered = entered };

    private Sitting Reconciled()
    {
        if (Events is [{ Source: { } first }, ..] && Casebook.Handle(new Reconcile()).Value is { } reconciled)
        {
            Casebook = reconciled.After;
            Events.AddRange(reconciled.Events.Select(fact =>
                fact with { Source = VisitOf(fact) is { } visit && rowOfVisit.TryGetValue(visit, out var cause) ? first with { Row = cause } : first }));
        }

        return this;
    }
}
