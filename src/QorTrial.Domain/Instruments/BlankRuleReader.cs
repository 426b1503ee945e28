using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Instruments;

/// <summary>Reads a definition's rules for blanks, and the settings that choose among them.</summary>
internal sealed class BlankRuleReader
{
    private readonly Names _names = new("setting");
    private readonly List<Setting> _settings = [];
    private readonly Choice _default;

    public BlankRuleReader(Entry? settings, Entry? instrumentRule)
    {
        foreach (var (key, value) in settings?.Pairs(0, 10) ?? [])
        {
            var name = _names.Declare(key);
            if (value.Read(section => ReadSetting(name, section)) is { } setting)
            {
                _settings.Add(setting);
            }
        }

        _default = new Choice(BlankRule.NoBlanks, null);
        _default = Read(instrumentRule);
    }

    public IReadOnlyList<Setting> Settings => _settings;

    /// <summary>A scale's own rule, or the instrument's if it has none.</summary>
    public Choice Read(Entry? entry) => entry?.Read(ReadChoice) ?? _default;

    private Choice? ReadChoice(Section section)
    {
        var (key, value) = section.OneOf("allow", "setting");
        if (key != "setting")
        {
            return new Choice(ReadRule(value, section.Optional("then")), null);
        }

        section.Optional("then")?.Fault("With 'setting', 'then' belongs in each of the setting's choices.");
        var name = _names.Refer(value);
        return _settings.Find(setting => setting.Name == name) is { } found
            ? new Choice(found.Rules[found.Value], found)
            : null;
    }

    private static Setting? ReadSetting(string? name, Section section)
    {
        var choices = new Names("choice");
        OrderedDictionary<string, BlankRule> rules = [];
        foreach (var (key, value) in section.Required("choices")?.Pairs(1, 10) ?? [])
        {
            var rule = value.Read(choice => ReadRule(choice.Required("allow"), choice.Optional("then")));
            if (choices.Declare(key) is { } id)
            {
                rules.Add(id, rule ?? BlankRule.NoBlanks);
            }
        }

        return choices.Refer(section.Required("default")) is { } chosen && name is not null
            ? new Setting(name, chosen, rules)
            : null;
    }

    private static BlankRule ReadRule(Entry? allow, Entry? then)
    {
        var completion = then?.Word<Completion>() ?? Completion.Prorate;
        return allow?.Scalar is [.. var number, '%']
            ? new BlankRule(
                (allow with { Node = new ScalarNode(allow.Line, number, false) }).Number(0, 100) ?? 0,
                true,
                completion
            )
            : new BlankRule(allow?.Integer(0, ItemReader.MostItems) ?? 0, false, completion);
    }

    /// <summary>The rule in force by default, and the setting that can replace it.</summary>
    internal sealed record Choice(BlankRule Rule, Setting? Setting)
    {
        public IEnumerable<BlankRule> Possible => Setting?.Rules.Values ?? [Rule];
    }
}
