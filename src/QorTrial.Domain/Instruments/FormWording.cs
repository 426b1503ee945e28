using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Wording;

/// <summary>The words of a questionnaire in one language, with its items in the order of the form.</summary>
public sealed record FormWording(IReadOnlyList<ItemWording> Items)
{
    /// <summary>False once an amendment has changed the instrument's items or codes.</summary>
    public bool Fits(Instrument instrument) =>
        !instrument.IsForm
        && Items.Count == instrument.Items.Count
        && Items
            .Zip(instrument.Items)
            .All(pair =>
                pair.First.Item == pair.Second.Id
                && pair.First.Options.All(option => pair.Second.Allows(option.Code))
                && (pair.Second.IsNumber || pair.Second.Codes.Count == pair.First.Options.Count)
            );
}

/// <param name="Options">In display order. For a measurement, the labels of any points on its line.</param>
public sealed record ItemWording(string Item, string Question, IReadOnlyList<OptionWording> Options)
{
    internal bool Says(ItemWording other) =>
        Item == other.Item && Question == other.Question && Options.SequenceEqual(other.Options);
}

public sealed record OptionWording(decimal Code, string Text);
