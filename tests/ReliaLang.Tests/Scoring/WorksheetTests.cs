using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class WorksheetTests
{
    private const string Score =
        "score x(time: outage, z: size) { value: time * z / 1 h, bands: verdict }\n" + Scheme.Scales;

    private static Outcome FromFile(string csv, string report = "sheet.value", string columns = "")
    {
        using var folder = new TempFolder();
        folder.Write("sheet.csv", csv);
        return folder.Hide(
            Relia.Run(
                "run",
                folder.Write(
                    "model.rel",
                    $"fmeca sheet from \"sheet.csv\" {{ score: x{columns} }}\nreport r = {report}\n{Score}"
                ),
                "--format",
                "json"
            )
        );
    }

    private static string Values(Outcome run)
    {
        Assert.True(run.Status == 0, $"{run}");
        return string.Join(' ', run.Json.GetProperty("results")[0].GetProperty("value").EnumerateArray());
    }

    [Theory]
    [InlineData("time,z\n1,small\nCELÝ DEN,Fair\n 3 ,LARGE\n2 day,small\n", "2 36 4000 24")]
    [InlineData("Time;Z\n1,5 h;fair\nlonger;small\n", "4.5 50")]
    [InlineData("time [day],z\n1,fair\n2,fair\n", "72 144")]
    [InlineData("Pump study\n\nid,time,z\nP1,2,fair\n", "36")]
    public void A_file_may_mix_levels_labels_and_quantities(string csv, string expected) =>
        Assert.Equal(expected, Values(FromFile(csv)));

    [Fact]
    public void Listed_columns_may_have_other_headers() =>
        Assert.Equal(
            "21",
            Values(FromFile("Down,Extent\n7,fair\n", columns: ", time: number(\"Down\", unit: h), z: text(\"Extent\")"))
        );

    [Fact]
    public void Rows_keep_their_places_across_the_blocks_of_a_long_sheet()
    {
        var hours = Enumerable.Range(1, 1500).ToList();
        var run = FromFile(
            "time [h],z\n" + string.Concat(hours.Select(time => $"{time},small\n")),
            "[cell for r in sheet for cell in [r.value, r.band]]"
        );
        Assert.Equal(
            string.Join(' ', hours.Select(time => $"{time / 2.0} {(time <= 8 ? "low" : "high")}")),
            Values(run)
        );
    }

    [Theory]
    [InlineData("7", "'7' is not a level of 'outage'")]
    [InlineData("1.5", "'1.5' is not a level of 'outage'")]
    [InlineData("a shfit", "'a shfit' is not a level of 'outage'")]
    [InlineData("", "the rating is empty")]
    [InlineData("3 /h", "is a rate, but 'time' takes a level or a time")]
    [InlineData("-3 h", "is negative")]
    public void A_bad_rating_is_named_with_its_place_and_the_levels(string cell, string words)
    {
        const string Levels = "1 (a shift), 2 (Celý den) and 3 (longer)";
        var inline = Rel.Error(
            $"fmeca sheet {{\n  score: x\n{Scheme.Rows($"z, time; fair, 1; fair, {cell}")}}}\n{Score}"
        );
        Assert.Equal(5, inline.Line);
        Assert.All(["row 2", "column 'time'", words, Levels], part => Assert.Contains(part, $"{inline}"));

        var run = FromFile($"z,time\nfair,1\nfair,{cell}\n");
        var message = Assert.Single(run.Json.GetProperty("diagnostics").EnumerateArray());
        Assert.NotEqual(0, run.Status);
        Assert.All(["sheet.csv", "row 3", "column 'time'", words, Levels], part =>
            Assert.Contains(part, $"{message.GetProperty("message")} {message.GetProperty("help")}")
        );
    }

    [Fact]
    public void Bad_rows_are_all_reported_up_to_the_limit_and_then_counted()
    {
        var messages = FromFile("time,z\n" + string.Concat(Enumerable.Repeat("9,fair\n3 h,fair\n", 70)))
            .Json.GetProperty("diagnostics")
            .EnumerateArray()
            .Select(each => $"{each.GetProperty("message")}")
            .ToList();
        Assert.Equal(50, messages.Count(message => message.Contains("'9' is not a level")));
        Assert.Single(messages, message => message.Contains("20 more ratings"));
    }

    [Theory]
    [InlineData("time, size; 1, fair", "no column 'z'")]
    [InlineData("time, z, band; 1, fair, mine", "a column 'band' of its own")]
    public void Columns_that_do_not_fit_the_score_are_refused(string rows, string words) =>
        Assert.Contains(words, Rel.Error($"fmeca sheet {{\n  score: x\n{Scheme.Rows(rows)}}}\n{Score}").Message);
}
