using System.Text;
using System.Text.Json;
using CsCheck;
using NodaTime;
using NodaTime.Text;
using QorTrial.Application.Storage;
using QorTrial.Store.Json;

namespace QorTrial.Tests.Storage;

/// <summary>
/// The quick converters against the general ones. The chain hashes their output, so it may not differ by a character.
/// </summary>
public sealed class ConverterTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    [Fact]
    public void An_instant_is_written_and_read_as_NodaTime_does() =>
        Gen.Select(Gen.Long[-70_000_000_000, 250_000_000_000], Gen.Int[0, 999_999_999], Gen.Int[0, 9])
            .Sample(
                (seconds, fraction, zeros) =>
                {
                    var instant = Instant
                        .FromUnixTimeSeconds(seconds)
                        .PlusNanoseconds(fraction - (fraction % (int)Math.Pow(10, zeros)));
                    AssertSame(instant, InstantPattern.ExtendedIso.Format(instant));
                },
                seed: Seed,
                iter: 2000,
                threads: 1
            );

    [Fact]
    public void A_date_is_written_and_read_as_NodaTime_does() =>
        Gen.Int[-800_000, 2_900_000]
            .Select(days => new LocalDate(1970, 1, 1).PlusDays(days))
            .Sample(date => AssertSame(date, LocalDatePattern.Iso.Format(date)), seed: Seed, iter: 2000, threads: 1);

    [Theory]
    [InlineData("2026-02-30")]
    [InlineData("2026-02-01T10:00")]
    [InlineData("01/02/2026")]
    public void What_is_no_date_is_refused(string text) =>
        Assert.Throws<UnparsableValueException>(() =>
            JsonSerializer.Deserialize<LocalDate>($"\"{text}\"", TrialJson.Options)
        );

    [Fact]
    public void Answers_are_stored_as_any_dictionary_is() =>
        Gen.Dictionary(
                Gen.String[Gen.Char["q12\"\\é한"], 0, 4],
                Gen.OneOf(Gen.Int[-3, 12].Select(code => (decimal)code), Gen.Decimal)
            )[0, 60]
            .Sample(
                answers =>
                {
                    var (store, general) = (
                        new StoreSerializer(),
                        JsonSerializer.Serialize(answers, TrialJson.Options)
                    );
                    var read = store.FromJson<Form>(
                        new MemoryStream(Encoding.UTF8.GetBytes($$"""{"answers":{{general}}}"""))
                    );

                    Assert.Equal(answers, read.Answers);
                    Assert.Equal($$"""{"answers":{{general}}}""", store.ToJson(read));
                },
                seed: Seed,
                threads: 1
            );

    private static void AssertSame<T>(T value, string text)
    {
        Assert.Equal($"\"{text}\"", JsonSerializer.Serialize(value, TrialJson.Options));
        Assert.Equal(value, JsonSerializer.Deserialize<T>($"\"{text}\"", TrialJson.Options));
    }

    private sealed record Form(IReadOnlyDictionary<string, decimal> Answers);
}
