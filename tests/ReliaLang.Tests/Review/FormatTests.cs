using System.Text;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public sealed class FormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "")]
    [InlineData("\n\n#a\n\n\n\nlet a=1#b", "#a\n\nlet a = 1  #b\n")]
    [InlineData("let a=- 1- -b [ 1 ] . c^2", "let a = -1 - -b[1].c ^ 2\n")]
    [InlineData("let a=[i for i in 1 .. 3 if not(i>2)]", "let a = [i for i in 1..3 if not (i > 2)]\n")]
    [InlineData("require(a)<f( 1 , b : 2 , )", "require (a) < f(1, b: 2)\n")]
    [InlineData("block b=2 of n(x)\n{\ncrews:1\n}", "block b = 2 of n (x) { crews: 1 }\n")]
    [InlineData("component c{failure:a,repair:b}", "component c {\n  failure: a\n  repair: b\n}\n")]
    [InlineData(
        "table t{\n|a|泵|\n|-|-|\n|100|#1| # why\n}",
        "table t {\n  | a   | 泵 |\n  |-----|----|\n  | 100 | #1 |  # why\n}\n"
    )]
    [InlineData("let a=[{b:1},{b:2}]", "let a = [\n  {b: 1},\n  {b: 2},\n]\n")]
    [InlineData("let a=(1 # why\n)", "let a = (\n  1  # why\n)\n")]
    [InlineData("let a=r.of\nlet b=1", "let a = r.of\nlet b = 1\n")]
    [InlineData("component c{failure:r.of,repair:b}", "component c {\n  failure: r.of,\n  repair: b\n}\n")]
    public void The_layout_is(string written, string formatted)
    {
        string path = folder.Write("a.rel", written);
        Assert.Equal(0, Relia.Run("fmt", path).Status);
        Assert.Equal(formatted, File.ReadAllText(path));
    }

    [Fact]
    public void Check_names_the_file_and_writes_nothing()
    {
        string path = folder.Write("deep/a.rel", "let a=1");
        folder.Write("b.rel", "let b = 1\n");
        Assert.Equal(
            new Outcome(1, "deep/a.rel: not formatted\n", ""),
            folder.Hide(Relia.Run("fmt", "--check", folder.Root))
        );
        Assert.Equal("let a=1", File.ReadAllText(path));
    }

    [Fact]
    public void A_file_with_a_syntax_error_is_left_alone_and_the_others_are_formatted()
    {
        string broken = folder.Write("a.rel", "let a=1\nlet b=(2"),
            sound = folder.Write("b.rel", "let a=1");
        var outcome = Relia.Run("fmt", folder.Root);
        Assert.Equal(2, outcome.Status);
        Assert.Contains("REL0102", outcome.Errors);
        Assert.Equal(("let a=1\nlet b=(2", "let a = 1\n"), (File.ReadAllText(broken), File.ReadAllText(sound)));
    }

    [Theory]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    public void A_file_keeps_its_encoding_and_line_ends(string name, bool hasMark, string lineEnd)
    {
        byte[] Saved(string text) =>
            Encoding.GetEncoding(name).GetBytes((hasMark ? "\uFEFF" : "") + text.Replace("\n", lineEnd));
        string path = folder.Write("a.rel", Saved("# čerpadlo 🔧\nlet a=1\n"));
        Assert.Equal(0, Relia.Run("fmt", path).Status);
        Assert.Equal(Saved("# čerpadlo 🔧\nlet a = 1\n"), File.ReadAllBytes(path));
        Assert.Equal(new Outcome(0, "", ""), Relia.Run("fmt", "--check", path));
    }
}
