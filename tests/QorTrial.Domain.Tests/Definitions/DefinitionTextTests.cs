using System.Text;
using QorTrial.Domain.Definitions;

namespace QorTrial.Domain.Tests.Definitions;

public class DefinitionTextTests
{
    private const string Text = "id: a\ntitle: 회복의 질 𠮷\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Each_Unicode_encoding_is_read_with_or_without_its_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Text, DefinitionText.Decode(encoding.GetBytes(Text)).Valid());
        Assert.Equal(Text, DefinitionText.Decode(encoding.GetBytes('\uFEFF' + Text)).Valid());
    }

    [Fact]
    public void A_legacy_code_page_is_refused_at_its_first_foreign_letter() =>
        Broken.AssertFault(
            DefinitionText.Decode(Encoding.Latin1.GetBytes("id: a\r\n\r\ntitle: Zürich\r\n")),
            3,
            "Save the file as plain text in UTF-8"
        );

    [Fact]
    public void A_file_cut_inside_a_character_is_refused() =>
        Broken.AssertFault(DefinitionText.Decode(Encoding.Unicode.GetBytes(Text).AsSpan(..^1)), 2, "not valid UTF-16");

    [Fact]
    public void A_NUL_is_refused() => Broken.AssertFault(DefinitionText.Decode("id: a\ntitle: b\0"u8), 2, "NUL");

    [Fact]
    public void One_megabyte_is_the_limit()
    {
        Assert.Equal(1 << 20, DefinitionText.Decode(Encoding.UTF8.GetBytes(new string('#', 1 << 20))).Valid().Length);
        Broken.AssertFault(DefinitionText.Decode(Encoding.UTF8.GetBytes(new string('#', (1 << 20) + 1))), 1, "1 MB");
    }
}
