using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Items;

namespace QorTrial.Tests.Pages;

public sealed class TypedValueTests
{
    /// <summary>A type, the site's order, what is typed, and the value; null if it is refused.</summary>
    internal static readonly (string Type, string Order, string Typed, string Value)[] Cases =
    [
        ("date", "dmy", "3/4/2026", "2026-04-03"),
        ("date", "mdy", "3/4/2026", "2026-03-04"),
        ("date", "ymd", "3/4/2026", null),
        ("date", "dmy", "2026-03-04", "2026-03-04"),
        ("date", "mdy", "2026-03-04", "2026-03-04"),
        ("date", "dmy", "12/31/2026", null),
        ("date", "dmy", "3/4/26", null),
        ("date", "ymd", "26-03-04", null),
        ("date", "dmy", "030426", null),
        ("date", "dmy", "03042026", "2026-04-03"),
        ("date", "mdy", "03042026", "2026-03-04"),
        ("date", "dmy", "20260304", "2026-03-04"),
        ("date", "dmy", "20112020", "2020-11-20"),
        ("date", "mdy", "04MAR2026", "2026-03-04"),
        ("date", "dmy", "March 4, 2026", "2026-03-04"),
        ("date", "ymd", "2026. 3. 4.", "2026-03-04"),
        ("date", "ymd", "２０２６年３月４日", "2026-03-04"),
        ("date", "dmy", "29.2.2026", null),
        ("date", "dmy", "1/1/1899", null),
        ("date", "dmy", "3/2026", null),
        ("partial", "dmy", "3/2026", "2026-03"),
        ("partial", "mdy", "Sept 2026", "2026-09"),
        ("partial", "dmy", "2026", "2026"),
        ("partial", "dmy", "3/26", null),
        ("time", "dmy", "930", "09:30"),
        ("time", "dmy", "12:05 am", "00:05"),
        ("time", "dmy", "9.30pm", "21:30"),
        ("time", "dmy", "23:59:58", "23:59:58"),
        ("time", "dmy", "24:00", null),
        ("time", "dmy", "13:00 pm", null),
        ("datetime", "dmy", "3/4/2026 930", "2026-04-03T09:30"),
        ("datetime", "mdy", "2026-04-03T09:30", "2026-04-03T09:30"),
        ("datetime", "dmy", "3 Oct 2026, 9:30 pm", "2026-10-03T21:30"),
        ("datetime", "dmy", "3 Oct 2026", null),
        ("number", "dmy", "36,6", "36.6"),
        ("number", "dmy", "0,125", "0.125"),
        ("number", "dmy", "1,200", null),
        ("number", "dmy", "1.200", "1.200"),
        ("number", "dmy", "1.200,5", null),
        ("number", "dmy", "−.50", "-0.50"),
        ("number", "dmy", "1e3", null),
        ("number", "dmy", "0.12345678901234567890123456789", null),
        ("integer", "dmy", "1.000", null),
        ("integer", "dmy", "７.0", "7"),
        ("integer", "dmy", "7,5", null),
    ];

    internal static Item ItemOf(string type) =>
        new("x", "x", type == "partial" ? FieldType.Date : Enum.Parse<FieldType>(type, ignoreCase: true), Limits.None)
        {
            IsPartial = type == "partial",
        };

    [Fact]
    public void What_is_typed_is_read_in_one_way_or_refused_and_is_written_back_alike() => Assert.All(Cases, known =>
        {
            var (item, order) = (ItemOf(known.Type), Enum.Parse<DateOrder>(known.Order, ignoreCase: true));

            var value = TypedValues.Read(item, [known.Typed], order, out var fault);

            Assert.Equal((known.Value, known.Value is null), (value?.Text ?? value?.ToString(), fault is not null));
            Assert.Equal(value, TypedValues.Read(item, TypedValues.Write(item, value, order), order, out _));
        });

    [Theory]
    [InlineData("Europe/London", "", "Dmy")]
    [InlineData("America/Chicago", "", "Mdy")]
    [InlineData("US/Eastern", "United States", "Mdy")]
    [InlineData("America/Mexico_City", "", "Dmy")]
    [InlineData("Asia/Seoul", "", "Ymd")]
    [InlineData("UTC", "", "Ymd")]
    [InlineData("UTC", "usa", "Mdy")]
    public void A_site_s_order_of_dates_follows_its_country_or_else_its_zone(
        string zone,
        string country,
        string order
    ) =>
        Assert.Equal(
            order,
            $"{new Site("a", "A", NodaTime.DateTimeZoneProviders.Tzdb[zone], country, null).DateOrder}"
        );
}
