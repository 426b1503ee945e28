using QorTrial.Domain.Instruments;

namespace QorTrial.Application.Exports.Sdtm;

/// <param name="Code">At most 8 capitals and digits, starting with a letter.</param>
/// <param name="Name">At most 40 characters.</param>
internal sealed record Test(string Code, string Name);

/// <summary>
/// Gives each item and scale a code and a name that no other has: QOR40001 for an item, QOR40S01 for a scale.
/// </summary>
internal sealed class TestCodes
{
    private readonly Dictionary<(string Instrument, bool IsScale, string Id), Test> tests = [];
    private readonly HashSet<string> codes = [];
    private readonly HashSet<string> names = [];

    /// <param name="instruments">Oldest first, so that an amendment changes no code.</param>
    public TestCodes(IEnumerable<Instrument> instruments)
    {
        foreach (var instrument in instruments)
        {
            var letters = string.Concat(instrument.Id.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();
            var stem = SdtmDomain.Shorten(char.IsAsciiDigit(letters[0]) ? $"Q{letters}" : letters, 5);
            foreach (var (index, item) in instrument.Items.Index())
            {
                Add((instrument.Id, false, item.Id), $"{stem}{index + 1:D3}", item.Label);
            }

            foreach (var (index, scale) in instrument.Scales.Index())
            {
                Add((instrument.Id, true, scale.Id), $"{stem}S{index + 1:D2}", scale.Label);
            }
        }
    }

    public Test Of(Instrument instrument, Item item) => tests[(instrument.Id, false, item.Id)];

    public Test Of(Instrument instrument, Scale scale) => tests[(instrument.Id, true, scale.Id)];

    private void Add((string Instrument, bool IsScale, string Id) key, string wanted, string label)
    {
        if (!tests.ContainsKey(key))
        {
            var code = Enumerable
                .InfiniteSequence(tests.Count + 1, 1)
                .Select(number => $"QS{number:D6}")
                .Prepend(wanted)
                .First(free => free.Length <= 8 && codes.Add(free));
            var name = SdtmDomain.Shorten($"{key.Instrument.ToUpperInvariant()}-{label}", 40);
            tests[key] = new(code, names.Add(name) ? name : SdtmDomain.Shorten($"{code} {label}", 40));
        }
    }
}
