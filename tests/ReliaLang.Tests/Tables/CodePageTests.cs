using System.Text;

namespace ReliaLang.Tests.Tables;

public class CodePageTests
{
    public static TheoryData<int, string, string> Texts =>
        new()
        {
            { 1250, "windows-1250", "příliš těsné" },
            { 1251, "windows-1251", "утечка масла" },
            { 1252, "windows-1252", "fuite à la pièce" },
            { 1253, "windows-1253", "διαρροή λαδιού" },
            { 1254, "windows-1254", "yağ sızıntısı" },
            { 1257, "windows-1257", "eļļas noplūde" },
            { 932, "cp932", "オイル漏れ" },
            { 936, "cp936", "轴承漏油" },
            { 949, "cp949", "베어링 누유" },
        };

    [Theory]
    [MemberData(nameof(Texts))]
    public void The_right_code_page_is_among_those_suggested_and_then_reads_the_text(
        int number,
        string name,
        string text
    )
    {
        byte[] bytes = Encoded(number, $"Unit;Cause\nP1;{text}\n");
        new DataFile(bytes).Says($"encoding \"{name}\" for '{text}'");
        Assert.Equal($"'P1' | '{text}'", new DataFile(bytes, $"encoding \"{name}\"").Rows);
    }

    [Fact]
    public void A_code_page_that_does_not_fit_is_not_suggested() =>
        Assert.DoesNotContain(
            "encoding \"windows-1250\"",
            Assert.Single(new DataFile(Encoded(1251, "Unit;Cause\nP1;утечка")).Messages)
        );

    [Theory]
    [InlineData(1250, "Příčina", "těsnění")]
    [InlineData(1251, "Причина", "утечка")]
    [InlineData(949, "원인", "누유")]
    public void A_listed_header_settles_it(int number, string header, string text) =>
        Assert.Equal(
            $"'{text}'",
            new DataFile(Encoded(number, $"Unit;{header}\nP1;{text}"), $"{{ c: text(\"{header}\") }}").Rows
        );

    [Fact]
    public void Letters_in_columns_that_are_not_read_do_not_matter() =>
        Assert.Equal("4", new DataFile(Encoded(1251, "n;Cause\n4;утечка"), "{ n: number(\"n\") }").Rows);

    [Fact]
    public void Bytes_that_the_stated_encoding_does_not_have_are_an_error() =>
        new DataFile(Encoded(1251, "n;Cause\n4;утечка"), "encoding \"ascii\"").Says("REL0501", "windows-1251");

    [Theory]
    [InlineData("<html><table><tr><td>1</td></tr></table>", "a web page")]
    [InlineData("<?xml version=\"1.0\"?>\n<Workbook/>", "an XML document")]
    public void Another_format_under_a_spreadsheets_name_is_named(string text, string words) =>
        new DataFile(text).Says("REL0501", words);

    private static byte[] Encoded(int number, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number)!.GetBytes(text);
}
