using QorTrial.Domain.Definitions;
using QorTrial.Domain.Forms.Reading;

namespace QorTrial.Domain.Protocols;

/// <summary>
/// Reads a protocol's <c>arms</c> and <c>randomisation</c>, of which neither stands without the other.
/// </summary>
internal static class RandomisationReader
{
    public const int MostArms = 20;
    public const int MostRatio = 100;

    private static readonly string[] SecretKeys = ["blockSizes", "blockSize", "probability", "seed", "list"];

    public static List<Arm> ReadArms(Entry? arms, Entry? randomisation)
    {
        if (arms is null)
        {
            randomisation?.Fault("'randomisation' needs 'arms' to allocate people to.");
            return [];
        }

        if (randomisation is null)
        {
            arms.Fault("'arms' need 'randomisation', which says how people are allocated to them.");
        }

        var names = new Names("arm");
        var read = arms.ReadEach(2, MostArms, arm => ReadArm(arm, names));
        if (read.Count(arm => arm.Control) > 1)
        {
            arms.Fault("Only one arm can be the 'control'.");
        }

        return read;
    }

    public static RandomisationPlan? ReadPlan(Entry? randomisation, FieldReader fields) =>
        randomisation?.Read(section =>
        {
            foreach (var key in SecretKeys)
            {
                section
                    .Optional(key)
                    ?.Fault(
                        $"Every site can read the protocol, and '{key}' would let them foresee the next arm. "
                            + "The statistician sets the design on the server."
                    );
            }

            var names = new Names("stratum", FormItemReader.LongestId);
            return new RandomisationPlan(
                section.Required("method")?.Word<AllocationMethod>() ?? default,
                [
                    .. (section.Optional("strata")?.List(0, 20) ?? [])
                        .Select(entry => ReadFactor(entry, names, fields))
                        .OfType<Factor>(),
                ],
                section.Optional("blinding")?.Word<Blinding>() ?? Blinding.Double
            );
        });

    private static Arm ReadArm(Section arm, Names names)
    {
        var id = names.Declare(arm.Required("id")) ?? "";
        return new(
            id,
            arm.Optional("label")?.Text(200) ?? id,
            arm.Optional("ratio")?.Integer(1, MostRatio) ?? 1,
            arm.Optional("control")?.Flag() ?? false,
            arm.Optional("closed")?.Flag() ?? false
        );
    }

    private static Factor? ReadFactor(Entry entry, Names names, FieldReader fields)
    {
        var (name, cuts) =
            entry.Node is MappingNode
                ? entry.Read(section => (section.Required("field"), section.Optional("cuts")))
                : (entry, null);
        if (name is null || names.Declare(name) is not { } id)
        {
            return null;
        }

        if (id == Factor.Site)
        {
            cuts?.Fault("'cuts' need an integer or number field, and the site is not one.");
            return new(id, []);
        }

        if (fields.Refer(name)?.Item is not { } field)
        {
            return null;
        }

        if (field.IsIdentifying)
        {
            name.Fault($"'{id}' is identifying. A stratum is seen by every role, and cannot be erased.");
        }
        else if (field.IsNumber && cuts is null)
        {
            name.Fault($"A number needs cuts that part it into bands, as in {{ field: {id}, cuts: [65] }}.");
        }
        else if (!field.IsNumber && field.Type is not (FieldType.Choice or FieldType.Boolean))
        {
            name.Fault($"A stratum is 'site', a choice or boolean field, or a number with 'cuts'. '{id}' is none.");
        }
        else if (!field.IsNumber)
        {
            cuts?.Fault($"'cuts' need an integer or number field, and '{id}' is not one.");
        }

        return new(id, field.IsNumber && cuts is not null ? ReadCuts(cuts) : []);
    }

    private static List<decimal> ReadCuts(Entry entry)
    {
        List<decimal> cuts =
        [
            .. entry.List(1, 20).Select(cut => cut.Number(-LimitReader.Largest, LimitReader.Largest)).OfType<decimal>(),
        ];
        if (cuts.Zip(cuts.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            entry.Fault("Give the cuts in rising order, each once.");
        }

        return cuts;
    }
}
