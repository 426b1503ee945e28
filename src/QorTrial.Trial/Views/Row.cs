using System.Diagnostics.CodeAnalysis;
using Marten.Schema;
using QorTrial.Domain.Participants;

namespace QorTrial.Application.Views;

/// <summary>One item of a study-wide list, with the columns that it is found by.</summary>
/// <param name="Id">Unique, and also the list's order.</param>
/// <param name="State">The item's status, where the list can be filtered by one.</param>
public sealed record Row<TItem>(string Id, string Study, string Site, string? State, TItem Item)
{
    /// <summary>Marten calls this. Each index gives a page of the list in its order, with no sorting.</summary>
    [SuppressMessage("Design", "CA1000", Justification = "Marten looks for it here.")]
    public static void ConfigureMarten(DocumentMapping mapping)
    {
        Array.ForEach([nameof(Study), nameof(Site), nameof(State)], member => mapping.DuplicateField(member));
        mapping.AddIndex("study", "id");
        mapping.AddIndex("study", "site", "id");
        mapping.AddIndex("study", "state", "id").Predicate = "state is not null";
    }
}

internal static class Row
{
    /// <summary>
    /// Sorts by participant id. The key is added so that two participants' rows stay distinct while a corrected id
    /// passes from one to the other.
    /// </summary>
    public static string IdOf(Casebook casebook) =>
        $"{casebook.Study.Id}/{ParticipantId.Normalize(casebook.Participant.Id)} {casebook.Participant.Key}";
}
