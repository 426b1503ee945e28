using System.Text;
using System.Text.Json;
using QorTrial.Application.Reports.ValidationStudy;
using QorTrial.Statistics;

namespace QorTrial.Commands;

/// <summary>
/// An analysis as plain numbers and arrays, as a statistics package would give them. Why a number is null stands under
/// <c>reasons</c>, by its path. It is written directly, since a serializer takes longer to start than most tables take
/// to read.
/// </summary>
internal sealed class AnalyzeJson(Utf8JsonWriter json)
{
    private readonly List<(string Path, string Reason)> reasons = [];
    private string prefix = "";

    public static string Of(InstrumentOutline instrument, VisitAnalysis analysis)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new() { Indented = true }))
        {
            new AnalyzeJson(writer).Write(instrument, analysis);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private void Write(InstrumentOutline instrument, VisitAnalysis analysis)
    {
        json.WriteStartObject();
        json.WriteString("instrument", instrument.Id);
        json.WriteNumber("forms", analysis.Forms);
        Write(analysis.AllItems);
        Write(analysis.Structure);
        Objects("scales", analysis.Scales, Write);
        Objects("dimensions", analysis.Dimensions, dimension =>
        {
            json.WriteString("scale", dimension.Scale);
            Write(dimension.Consistency);
        });
        Objects("correlations", analysis.Correlations, correlation =>
        {
            json.WriteString("scale", correlation.Scale);
            json.WriteString("with", correlation.With);
            json.WriteNumber("n", correlation.Spearman.Rho.N);
            Number("spearman", correlation.Spearman.Rho);
            Number("spearmanP", correlation.Spearman.P);
        });
        json.WriteNumber("dimensionAlphaN", analysis.DimensionAlpha.N);
        Number("dimensionAlpha", analysis.DimensionAlpha);
        json.WriteStartObject("reasons");
        reasons.ForEach(gap => json.WriteString(gap.Path, gap.Reason));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void Write(Consistency set)
    {
        json.WriteNumber("n", set.Alpha.N);
        Array("items", set.Items, null, (item, _) => json.WriteStringValue(item.Item));
        Number("alpha", set.Alpha);
        Number("standardizedAlpha", set.StandardizedAlpha);
        ByItem("means", item => item.Mean);
        ByItem("sds", item => item.Sd);
        ByItem("alphaIfDropped", item => item.AlphaIfDropped);
        ByItem("itemTotalCorrelations", item => item.ItemTotal);
        ByItem("itemRestCorrelations", item => item.ItemRest);

        void ByItem(string name, Func<ItemConsistency, Figure> figure) =>
            Array(name, set.Items, null, (item, path) => Value(path, figure(item).Value, figure(item).Reason));
    }

    private void Write(FactorStructure structure)
    {
        Number("kmo", structure.Kmo);
        Number("bartlettChiSquare", structure.Bartlett.Statistic);
        Number("bartlettDf", structure.Bartlett.Statistic.Map(_ => structure.Bartlett.Df ?? 0));
        Number("bartlettP", structure.Bartlett.P);
        Array("eigenvalues", structure.Eigenvalues, structure.Reason, (value, _) => json.WriteNumberValue(value));
        Array("loadings", structure.Loadings, structure.Reason, (row, _) =>
            Array(null, row, null, (value, _) => json.WriteNumberValue(value))
        );
        Array("componentVariances", structure.Variances, structure.Reason, (value, _) => json.WriteNumberValue(value));
    }

    private void Write(ScaleDistribution scale)
    {
        var (n, mean, sd, min, lowerQuartile, median, upperQuartile, max) = scale.Scores;
        json.WriteString("scale", scale.Scale);
        json.WriteNumber("n", n);
        Number("mean", mean);
        Number("sd", sd);
        Number("min", min);
        Number("lowerQuartile", lowerQuartile);
        Number("median", median);
        Number("upperQuartile", upperQuartile);
        Number("max", max);
        Number("floor", scale.Floor);
        Number("ceiling", scale.Ceiling);
    }

    private void Objects<T>(string name, IReadOnlyList<T> items, Action<T> write) =>
        Array(name, items, null, (item, path) =>
        {
            json.WriteStartObject();
            prefix = $"{path}.";
            write(item);
            prefix = "";
            json.WriteEndObject();
        });

    private void Array<T>(string? name, IReadOnlyList<T>? items, string? whyNull, Action<T, string> write)
    {
        var path = prefix + name;
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        if (items is null)
        {
            Value(path, null, whyNull);
            return;
        }

        json.WriteStartArray();
        for (var index = 0; index < items.Count; index++)
        {
            write(items[index], $"{path}[{index}]");
        }

        json.WriteEndArray();
    }

    private void Number(string name, Figure figure)
    {
        json.WritePropertyName(name);
        Value(prefix + name, figure.Value, figure.Reason);
    }

    private void Value(string path, double? value, string? reason)
    {
        if (value is { } number)
        {
            json.WriteNumberValue(number);
            return;
        }

        json.WriteNullValue();
        reasons.Add((path, reason!));
    }
}
