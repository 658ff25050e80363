using System.Text;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Tables;

/// <summary>
/// Forms as people keep them. Each is given as rows of cells between bars, and read as a workbook and as CSV.
/// </summary>
public class FormTests
{
    private const string Ten = "scale ten {\n| level |\n| 1 |\n| 2 |\n| 3 |\n| 4 |\n| 5 |\n| 8 |\n}\n";
    private const string Rpn = Ten + "score rpn(s: ten, o: ten) { value: s * o }\n";

    /// <summary>The ratings after the action stand a row lower than those before it.</summary>
    private const string Stepped =
        "Process FMEA\nMode|S|O|Action results||\n|||Taken|S|O\nleak|8|3|seal|4|1\njam|5|2|filter|5|1";

    [Theory]
    [InlineData("number(\"S\", nth: 1)", "8 / 5")]
    [InlineData("number(\"S\", nth: 2)", "4 / 5")]
    [InlineData("number(\"S\", under: \"action RESULTS\")", "4 / 5")]
    [InlineData("number(\"O\", under: \"Action results\", nth: 1)", "1 / 1")]
    [InlineData("text(\"Taken\")", "'seal' / 'filter'")]
    public void A_name_is_found_in_any_row_of_the_header(string request, string expected)
    {
        string columns = $"{{ mode: text(\"Mode\"), x: {request} }}";
        string rows = string.Join(
            " / ",
            ((string[])["'leak'", "'jam'"]).Zip(expected.Split(" / "), (a, b) => $"{a} | {b}")
        );
        Assert.Equal(rows, new DataFile(Workbook.Form(Stepped, "A2:A3", "B2:B3", "C2:C3", "D2:F2"), columns).Rows);
        Assert.Equal(rows, new DataFile(Stepped, columns).Rows);
    }

    [Theory]
    [InlineData("number(\"S\", nth: 3)", "REL0501", "only 2 columns 'S'")]
    [InlineData("number(\"S\", under: \"After\")", "REL0501", "'Action results'")]
    [InlineData("number(\"S\")", "REL0551", "column 2 is read")]
    [InlineData("text(\"Action results\")", "REL0551", "only 'Taken' is read")]
    public void A_column_that_is_not_picked_for_certain_gets_a_message(string request, string code, string words) =>
        new DataFile(Workbook.Form(Stepped, "A2:A3", "B2:B3", "C2:C3", "D2:F2"), $"{{ x: {request} }}").Says(
            code,
            words
        );

    [Fact]
    public void A_label_typed_over_the_middle_of_its_group_is_not_trusted() =>
        new DataFile("|Now|||After|\nS|O|D|S|O|D\n8|3|2|4|1|1", "{ s: number(\"S\", under: \"Now\") }").Says(
            "REL0551",
            "nth:"
        );

    [Theory]
    [InlineData(
        "Mode||Before|||After|\n|S|O|D|S|O|D\nleak|8|3|2|7|1|1",
        "",
        "number(\"S\", under: \"Before\")",
        "nth:"
    )]
    [InlineData(
        "|Down [min]|\nId|Forced|Planned\na|60|5",
        "",
        "number(\"Forced\", under: \"Down [min]\", unit: h)",
        "'min'"
    )]
    [InlineData("Id|Day|Repair\n||min\na|x|90", "A1:A2 B1:B2", "number(\"Repair\", unit: h)", "'min'")]
    [InlineData("Id|Day|Repair|Wait\n||[min]|\na|x|9|5", "A1:A2 B1:B2 C2:D2", "number(\"Wait\", unit: h)", "'min'")]
    [InlineData("Id|Operating days\na|9", "", "number(\"Operating days\", unit: h)", "'days'")]
    [InlineData("Id|Repair_min\na|9", "", "number(\"Repair_min\", unit: h)", "'min'")]
    [InlineData("Id|Repair (mm:ss)\na|30:00", "", "number(\"Repair (mm:ss)\", unit: h)", "'mm:ss'")]
    public void What_a_header_says_is_not_overruled_in_silence(
        string form,
        string merges,
        string request,
        string words
    ) =>
        new DataFile(
            Workbook.Form(form, merges.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            $"{{ x: {request} }}"
        ).Says("REL0551", words);

    [Theory]
    [InlineData("|Total|35", "", "total")]
    [InlineData("||35", "", "total")]
    [InlineData("Fans||\n|hot|3", ", skip: [\"Fans\"]", "skipped 'Fans'")]
    public void Filling_down_hides_no_doubt(string last, string more, string words) =>
        new DataFile(
            $"Item|Mode|Cost\nPump|leak|10\nMotor|jam|20\nValve|stuck|5\n{last}",
            $"{{ item: text(\"Item\", fill_down: true), cost: number(\"Cost\"){more} }}"
        ).Says("REL0551", words);

    [Fact]
    public void A_merged_first_cell_skips_all_its_rows() =>
        Assert.Equal(
            "2",
            new DataFile(
                Workbook.Form("Item|S\nExample|9\n|8\nPump|2", "A2:A3"),
                "{ s: number(\"S\"), skip: [\"Example\"] }"
            ).Rows
        );

    [Fact]
    public void An_unused_row_is_left_out_even_where_every_listed_column_fills_down() =>
        Assert.Equal(
            "8 / 8",
            new DataFile(
                "No|Cause|S|RPN\n1|seal|8|8\n2|bolt||8\n3|||0",
                "{ s: number(\"S\", fill_down: true) }"
            ).RowsDespiteWarnings
        );

    [Fact]
    public void With_no_list_like_columns_take_the_names_of_their_groups()
    {
        var run = Run(
            "table t from \"f\"\nreport r = t.`After S`",
            Workbook.Form("|Now||After|\nMode|S|O|S|O\nleak|8|3|4|1", "B1:C1", "D1:E1")
        );
        Assert.Equal(4, run["r"].Items[0].Number);
    }

    [Fact]
    public void A_unit_in_a_lower_row_of_the_header_counts()
    {
        byte[] form = Workbook.Form("Pump|Day|Repair\n||[minute]\na|x|90", "A1:A2", "B1:B2");
        Assert.Equal("1.5 h", new DataFile(form, "{ t: number(\"Repair\") }").Rows);
        new DataFile(form, "{ t: number(\"Repair\", unit: h) }").Says("REL0501", "another unit");
    }

    [Fact]
    public void A_label_down_the_side_swallows_no_row() =>
        Assert.Equal(
            "'a' / 'b'",
            new DataFile(Workbook.Form("Unit|Mode|Cause\n|a|x\n|b|y", "A1:A3"), "{ m: text(\"Mode\") }").Rows
        );

    [Fact]
    public void A_second_row_of_names_that_is_read_as_data_is_named() =>
        new DataFile("Mode|Controls||S\n|Prevent|Detect|\nleak|a|b|8").Says(
            "REL0551",
            "row 2",
            "second row of the header"
        );

    [Theory]
    [InlineData("{ score: rpn }")]
    [InlineData("{ score: rpn, s: number(\"S\"), o: number(\"O\") }")]
    public void A_worksheet_repeats_merged_ratings_and_leaves_out_unused_rows(string body)
    {
        var run = Run(
            $"{Rpn}fmeca m from \"f\" {body}\nreport r = m.value",
            Workbook.Form("No|S|O|RPN\n1|8|3|24\n2||2|16\n3|||0\n4|||0", "B2:B3")
        );
        Assert.Equal([24, 16], run["r"].Items.Select(value => value.Number));
        Assert.Contains("rows 4 and 5", Assert.Single(run.Diagnostics).Message);
    }

    [Theory]
    [InlineData("Mode|S|O\nleak|8|3\njam||", "", "row 3, column 'S': the rating is empty")]
    [InlineData("Mode|S|O\nleak|8|3\nPumps||2", "A3:B3", "row 3, column 'S': the rating is empty")]
    [InlineData("Mode|S|O\nleak|100 %|3", "", "row 2, column 'S': '100 %' is a percentage")]
    [InlineData("Mode|S [%]|O\nleak|100|3", "", "is a percentage")]
    [InlineData("Mode|S|O\nleak|8|3\njam|5|3", "B2:B3", "'5' is hidden in a merged range")]
    public void A_doubtful_rating_is_named(string form, string merge, string words) =>
        Assert.Contains(
            Run(
                Rpn + "fmeca m from \"f\" { score: rpn }\nreport r = m",
                Workbook.Form(form, merge.Length > 0 ? [merge] : [])
            ).Diagnostics,
            each => each.Message.Contains(words)
        );

    [Fact]
    public void A_level_may_be_called_what_otherwise_marks_a_gap()
    {
        const string Model = "scale d {\n| level |\n| 1 |\n| N/A |\n}\nscore p(x: d) { value: points(x) }\n";
        var run = Run(
            Model + "fmeca m from \"f\" { score: p }\nreport r = m.value",
            Encoding.UTF8.GetBytes("x\n1\n1\nN/A")
        );
        Assert.Equal([1, 1, 2], run["r"].Items.Select(value => value.Number));
    }

    [Fact]
    public void Filling_down_makes_no_row_out_of_an_unused_one()
    {
        var file = new DataFile(
            "No|Day|Hours\n1|2024-01-05|4\n2||6\n3||",
            "{ day: date(\"Day\", fill_down: true), n: number(\"Hours\") }"
        );
        Assert.Equal("2024-01-05 | 4 / 2024-01-05 | 6", file.RowsDespiteWarnings);
        file.Says("REL0551", "row 4 is empty in every listed column");
    }

    [Fact]
    public void Filling_one_column_down_leaves_another_reading_of_it_alone() =>
        Assert.Equal(
            "4 | 4 | 'a' / 4 | - | 'b'",
            new DataFile(
                "id|n\na|4\nb|",
                "{ f: number(\"n\", fill_down: true), n: number(\"n\"), id: text(\"id\") }"
            ).Rows
        );

    [Fact]
    public void Numbered_rows_that_are_kept_are_named() =>
        new DataFile("No,Day,Hours\n1,2024-02-03,4\n2,,\n3,,").Says("REL0551", "row 3 and 1 more", "unused row");

    [Theory]
    [InlineData("pump,leak\nvalve,jam\nmotor,hot")]
    [InlineData("P1,Leak\nP2,jam\nP3,hot")]
    [InlineData("Pump,seal\nvalve,seal\nmotor,oil")]
    [InlineData("pump,8 h\nvalve,12 h")]
    [InlineData("pump,8:30\nvalve,1:15")]
    public void A_file_with_no_header_gets_a_message(string text) =>
        new DataFile(text).Says("REL0551", "row 1 is taken as the header");

    [Fact]
    public void A_header_that_the_model_names_is_not_doubted() =>
        Assert.Empty(
            Run(
                "table t from \"f\"\nreport r = t.symptom",
                Encoding.UTF8.GetBytes("asset,symptom\npump,leak")
            ).Diagnostics
        );

    [Theory]
    [InlineData("sum(t.Hours)", "Hours\n4\nsoon\nlater\n", "row 2, column 'Hours' holds '4'")]
    [InlineData("sum(t.Hours)", "Hours\n4\n08\n", "because row 3 holds '08'")]
    [InlineData("sum(t.Hours)", "Hours\n4 h\n5\n", "row 3, column 'Hours' holds '5'")]
    [InlineData("max(t.Hours)", "Hours\n4 h\n5\n", "row 3, column 'Hours' holds '5'")]
    [InlineData("sum(t.Hours)", "Hours\n4\nn/a\n", "row 3, column 'Hours' holds 'n/a'")]
    [InlineData("t.Hours / t.Hours", "Hours\n4\n0,0\n", "row 3, column 'Hours' holds '0,0'")]
    [InlineData("fit_weibull(t.Hours)", "Hours\n4\n-2.50\n", "row 3, column 'Hours' holds '-2.50'")]
    [InlineData(
        "fit_weibull([r.Hours * 1 h for r in t if r.Hours < 9])",
        "Hours\n9\n4\n0\n5\n",
        "row 4, column 'Hours', which holds '0'"
    )]
    [InlineData(
        "fit_lognormal(t.B - t.A)",
        "A;B\n1.2.2020;3.2.2020\n9.2.2020;8.2.2020\n",
        "row 3, column 'B', which holds '8.2.2020'"
    )]
    [InlineData("fit_weibull(t.A, failed: t.B)", "A;B\n4;1\n5;2\n", "row 3, column 'B' holds '2'")]
    [InlineData("fit_weibull(t.A, entry: t.B)", "A;B\n4;1\n5;6\n", "row 3, column 'B' holds '6'")]
    [InlineData("trend_test(t.A, end: 4.5)", "A;B\n4;1\n5;6\n", "row 3, column 'A' holds '5'")]
    public void A_mistake_that_comes_from_a_cell_names_it(string formula, string text, string place)
    {
        var run = Run($"table t from \"f\"\nreport r = {formula}", Encoding.UTF8.GetBytes(text));
        Assert.Contains(place, Assert.Single(run.Diagnostics, each => each.Severity == Severity.Error).Message);
    }

    private static RunResult Run(string model, byte[] file)
    {
        using var folder = new TempFolder();
        folder.Write("f", file);
        return Model.Load(folder.Write("model.rel", model)).Run();
    }
}
