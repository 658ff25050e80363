using System.Text;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Text;

public class EncodingTests
{
    private const string Czech = "# Čerpadlo\r\nlet příkon = 3\r\nreport výkon = 2 * příkon\r\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Unicode_is_read_with_or_without_its_mark(string name, bool marked)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);
        string path = folder.Write("model.rel", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Czech)]);
        Assert.Equal(6, Model.Load(path).Run()["výkon"].Number);
    }

    [Fact]
    public void An_old_code_page_is_refused_at_its_first_foreign_letter()
    {
        using var folder = new TempFolder();
        var error = Assert.Single(
            Model.Load(folder.Write("model.rel", Encoding.Latin1.GetBytes("let a = 1\nlet café = 2"))).Check()
        );
        Assert.Equal(("REL0002", 2, 8), (error.Code, error.Line, error.Column));
    }

    [Fact]
    public void A_name_may_hold_an_accent_that_is_stored_apart() =>
        Assert.Equal(3, Rel.Number("cafe\u0301", "let cafe\u0301 = 3"));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Every_kind_of_line_end_counts_once(string end)
    {
        var error = Rel.Error($"let a = 1{end}{end}report x = a + nowhere{end}");
        Assert.Equal((3, 16), (error.Line, error.Column));
    }
}
