using System.Text;

namespace ReliaLang.Tests.Tables;

/// <summary>One log, saved in many ways, must give the same rows with and without a list of columns.</summary>
public class SavedFormTests
{
    private const string Columns =
        """{ pump: text("Pump no"), day: date("Day"), cause: text("Cause"), hours: number("Hours") }""";
    private const string Clean =
        "Pump no;Day;Cause;Hours\n007;2000-04-17;Ložisko;1200.5\n012;2000-10-04;seal;12\n031;2003-12-01;oil;0.6\n";
    private const string Expected =
        "'007' | 2000-04-17 | 'Ložisko' | 1200.5 / '012' | 2000-10-04 | 'seal' | 12 / '031' | 2003-12-01 | 'oil' | 0.6";

    private static readonly Dictionary<string, string> Layouts = new()
    {
        ["semicolons"] = Clean,
        ["commas"] = Clean.Replace(';', ','),
        ["tabs"] = Clean.Replace(';', '\t'),
        ["bars"] = Clean.Replace(';', '|'),
        ["spaces round the separators"] = Clean.Replace(";", " ; "),
        ["a sep= line"] = "sep=;\n" + Clean,
        ["a sep= line with a rare separator"] = "sep=~\r\n" + Clean.Replace(';', '~'),
        ["CR LF"] = Clean.Replace("\n", "\r\n"),
        ["CR"] = Clean.Replace('\n', '\r'),
        ["no last line break"] = Clean.TrimEnd(),
        ["a separator after each row"] = Clean.Replace("\n", ";\n"),
        ["an empty first column"] = ";" + Clean.Replace("\n", "\n;"),
        ["every cell quoted"] = "\"" + Clean.TrimEnd().Replace(";", "\";\"").Replace("\n", "\"\n\"") + "\"",
        ["a title"] = "Repairs, unit 2\n" + Clean,
        ["titles and blank rows"] = "\nRepairs;;;\nPrinted:;1.2.2007;;\n;;;\n\n" + Clean,
        ["a title that names a column"] = "Cause;all\n" + Clean,
        ["blank rows inside and below"] = Clean.Replace("\n0", "\n\n;;;\n0") + "\n;;;\n \n",
        ["case and spacing in headers"] = Clean.Replace("Pump no;Day", " PUMP\u00A0 NO ;day"),
        ["a line break in a header"] = Clean.Replace("Pump no", "\"Pump\nno\""),
        ["identifiers as formulas"] = Clean.Replace("007", "=\"007\""),
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void The_layout_does_not_matter(string layout) => ReadsAsClean(Encoding.UTF8.GetBytes(Layouts[layout]));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    public void The_encoding_does_not_matter(string name, bool hasMark) =>
        ReadsAsClean([.. hasMark ? Named(name).GetPreamble() : [], .. Named(name).GetBytes(Clean)]);

    [Fact]
    public void A_code_page_that_is_only_assumed_is_named()
    {
        var file = new DataFile(Named("windows-1252").GetBytes(Clean), Columns);
        Assert.Equal(Expected, file.RowsDespiteWarnings);
        file.Says("REL0551", "windows-1250", "'encoding'");
    }

    [Theory]
    [InlineData("1200,5", "0,6")]
    [InlineData("1 200,5", "0,6")]
    [InlineData("1\u00A0200,50", "0,60")]
    [InlineData("1\u202F200,5", ",6")]
    [InlineData("1.200,5", "0,600")]
    [InlineData("1,200.5", ".6")]
    [InlineData("1'200.5", "+0.6")]
    [InlineData("1,2005E+03", "6,00E-01")]
    public void Numbers_may_be_written_in_any_usual_way(string large, string small) =>
        ReadsAsClean(Encoding.UTF8.GetBytes(Clean.Replace("1200.5", large).Replace("0.6", small)));

    [Theory]
    [InlineData("d.M.yyyy")]
    [InlineData("d. M. yyyy")]
    [InlineData("dd.MM.yy")]
    [InlineData("M/d/yyyy")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yy")]
    [InlineData("yyyy/MM/dd")]
    [InlineData("yyyy-MM-ddTHH:mm:ss")]
    [InlineData("M/d/yyyy h:mm tt")]
    [InlineData("d-MMM-yy")]
    [InlineData("MMMM d, yyyy")]
    public void Dates_may_be_written_in_any_usual_way(string format) =>
        ReadsAsClean(Encoding.UTF8.GetBytes(WithDates(date => date.ToString(format, null))));

    [Fact]
    public void A_listed_column_of_dates_may_hold_counts_of_days_or_eight_digits()
    {
        Assert.Equal(Expected, new DataFile(WithDates(date => $"{date.ToOADate()}"), Columns).Rows);
        Assert.Equal(Expected, new DataFile(WithDates(date => $"{date:yyyyMMdd}"), Columns).Rows);
    }

    [Theory]
    [InlineData("\"a; b\"", "a; b")]
    [InlineData("\"a\r\nb\"", "a\nb")]
    [InlineData("\"a \"\"b\"\"\"", "a \"b\"")]
    [InlineData("3\" valve", "3\" valve")]
    public void A_cell_may_hold_separators_line_breaks_and_quotes(string written, string meant) =>
        ReadsAsClean(
            Encoding.UTF8.GetBytes(Clean.Replace("seal", written).Replace("oil", written)),
            Expected.Replace("seal", meant).Replace("oil", meant)
        );

    [Theory]
    [InlineData("windows-1250", "Příčina", "těsnění")]
    [InlineData("windows-1252", "Pièce", "détérioré à cœur")]
    [InlineData("windows-1251", "Причина", "износ")]
    public void A_header_or_a_statement_settles_the_code_page(string name, string header, string cell)
    {
        byte[] bytes = Named(name).GetBytes($"{header};n\n{cell};1");
        Assert.Equal($"'{cell}'", new DataFile(bytes, $"{{ x: text(\"{header}\") }}").Rows);
        Assert.Equal($"'{cell}' | 1", new DataFile(bytes, $"encoding \"{name}\"").Rows);
        new DataFile(bytes).Says("REL0501", "row 2", "encoding \"");
    }

    private static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

    private static string WithDates(Func<DateTime, string> write) =>
        new DateTime[] { new(2000, 4, 17), new(2000, 10, 4), new(2003, 12, 1) }.Aggregate(Clean, (text, date) =>
            text.Replace($"{date:yyyy-MM-dd}", write(date))
        );

    private static void ReadsAsClean(byte[] bytes, string expected = Expected)
    {
        Assert.Equal(expected, new DataFile(bytes, Columns).Rows);
        Assert.Equal(expected, new DataFile(bytes).Rows);
    }
}
