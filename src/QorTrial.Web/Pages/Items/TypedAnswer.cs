using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Items;

/// <summary>What the inputs of one item hold: an answer as it was typed, and the reason why there is none.</summary>
internal sealed class TypedAnswer
{
    public TypedAnswer(Item item, IReadOnlyList<string> texts, string? reason, DateOrder order)
    {
        (Texts, Reason) = (texts, reason is "" ? null : reason);
        Value = TypedValues.Read(item, texts, order, out var fault);
        Fault = fault;
        Portable = Value is null ? [.. fault is null ? [] : texts] : TypedValues.Write(item, Value, DateOrder.Ymd);
        var answer =
            item.Type == FieldType.Choices && Portable.Length > 0
                ? $"[{string.Join('\n', Portable)}]"
                : Portable.FirstOrDefault();
        State = TypedValues.Clean(Reason is null ? answer ?? "" : $"{answer}\n?{Reason}");
    }

    public IReadOnlyList<string> Texts { get; }
    public string? Reason { get; }

    /// <summary>Null for a blank, and for what cannot be read.</summary>
    public FieldValue? Value { get; }

    /// <summary>Why it cannot be read.</summary>
    public string? Fault { get; }

    /// <summary>Texts that mean the same in any order of dates.</summary>
    public string[] Portable { get; }

    /// <summary>One text, which is the same for answers that mean the same. Empty for a blank with no reason.</summary>
    public string State { get; }
}
