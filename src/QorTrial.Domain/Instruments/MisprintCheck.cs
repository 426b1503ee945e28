namespace QorTrial.Domain.Instruments;

/// <summary>An item whose values fall as the rest of its scale rises.</summary>
public sealed record ContraryItem(string Item, string Scale, double Correlation, long Forms);

/// <summary>
/// Finds the items that run against their own scale over many forms, as one does when a form prints its codes the wrong
/// way round. It keeps a few sums an item, however many forms it sees. Not safe to share between threads.
/// </summary>
public sealed class MisprintCheck
{
    private const int LeastForms = 10;

    /// <summary>Fisher's z that chance passes once in 200 times.</summary>
    private const double Surely = -2.58;

    private readonly Instrument _instrument;
    private readonly Group[] _groups;
    private readonly Sums[] _sums;

    public MisprintCheck(Instrument instrument)
    {
        _instrument = instrument;
        _sums = new Sums[instrument.Items.Count];

        // An item is held against the narrowest scale that has it: a total may mix things that need not agree.
        HashSet<int> judged = [];
        _groups =
        [
            .. instrument
                .Scales.Where(scale => scale.Formula is Aggregate { Members.Length: > 1 })
                .OrderBy(scale => scale.Items.Count)
                .Select(scale => new Group(
                    scale.Id,
                    ((Aggregate)scale.Formula).Members,
                    Array.FindAll(((Aggregate)scale.Formula).Members, judged.Add)
                ))
                .Where(group => group.Judged.Length > 0),
        ];
    }

    /// <param name="values">One form's scored values, by item; null where there is none.</param>
    public void Add(ReadOnlySpan<decimal?> values)
    {
        Span<double> numbers = stackalloc double[values.Length];
        for (var item = 0; item < values.Length; item++)
        {
            numbers[item] = values[item] is { } value ? (double)value : double.NaN;
        }

        foreach (var group in _groups)
        {
            var (sum, count) = (0d, 0);
            foreach (var member in group.Members)
            {
                (sum, count) = double.IsNaN(numbers[member]) ? (sum, count) : (sum + numbers[member], count + 1);
            }

            foreach (var member in group.Judged)
            {
                if (count > 1 && numbers[member] is var x and not double.NaN)
                {
                    var y = (sum - x) / (count - 1);
                    _sums[member].Add(new(1, x, y, x * x, y * y, x * y));
                }
            }
        }
    }

    /// <summary>Takes in the forms that another check of the same instrument has seen.</summary>
    public void Add(MisprintCheck other)
    {
        for (var item = 0; item < _sums.Length; item++)
        {
            _sums[item].Add(other._sums[item]);
        }
    }

    public List<ContraryItem> Findings()
    {
        List<ContraryItem> found = [];
        for (var item = 0; item < _sums.Length; item++)
        {
            var sums = _sums[item];
            if (
                sums.N >= LeastForms
                && sums.Correlation is < -0.1 and var r
                && Math.Atanh(r) * Math.Sqrt(sums.N - 3) < Surely
            )
            {
                found.Add(
                    new(
                        _instrument.Items[item].Id,
                        _groups.First(group => group.Judged.Contains(item)).Scale,
                        r,
                        sums.N
                    )
                );
            }
        }

        return found;
    }

    private sealed record Group(string Scale, int[] Members, int[] Judged);

    private record struct Sums(long N, double X, double Y, double Xx, double Yy, double Xy)
    {
        /// <summary>0 if either side never varies.</summary>
        public readonly double Correlation =>
            (Xx - (X * X / N), Yy - (Y * Y / N)) is var (x, y) && x > Xx * 1e-9 && y > Yy * 1e-9
                ? Math.Clamp((Xy - (X * Y / N)) / Math.Sqrt(x * y), -1, 1)
                : 0;

        public void Add(in Sums other) =>
            this = new(N + other.N, X + other.X, Y + other.Y, Xx + other.Xx, Yy + other.Yy, Xy + other.Xy);
    }
}
