using ReliaLang.Tests.Support;
using ReliaLang.Tests.Tables;

namespace ReliaLang.Tests.Cli;

public sealed class InitFromTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_form_gives_a_worksheet_that_scores_the_ratings_before_the_action()
    {
        const string Form =
            "FMEA|Item: pump|Team: A|Date|2024\n\nNo|Mode|Detection method|Sev|Occ|Det|RPN|Sev|Occ|Det\n"
            + "1|leak|round|8|3|2|48|8|1|1\n2|jam|alarm|5|4|3|60|5|1|1\n3||||||0|||";
        var run = Sketch("form.xlsx", Workbook.Form(Form));
        Assert.Equal([48, 60], run["worksheet"].Items.Select(row => row["value"].Number));
    }

    [Theory]
    [InlineData("Mode;Initial Severity;Initial Occurrence;Severity after action;Occurrence after action\nleak;8;3;2;1")]
    [InlineData("Problem No;Severity;Occurrence\n1;8;3")]
    [InlineData("Mode;Severity;Probability of detection;Occurrence\nleak;8;1;3")]
    [InlineData("Mode;S;O;S;O\nleak;8;3,0;8;1")]
    public void The_ratings_are_told_from_columns_with_like_names(string text) =>
        Assert.Equal(
            24,
            Sketch("a.csv", System.Text.Encoding.UTF8.GetBytes(text))["worksheet"].Items[0]["value"].Number
        );

    [Fact]
    public void A_file_with_no_header_is_named() =>
        Assert.Contains("looks like data", Relia.Run("init", "--from", folder.Write("a.csv", "a;5\nb;6\nc;7")).Errors);

    [Fact]
    public void A_log_gives_a_table_with_its_kinds_and_units()
    {
        const string Log =
            "No;\"The \"\"unit\"\"\";Day;Repair (min);if\n1;007;17.4.2024;90;x\n2;012;3.5.2024;NA;y\n3;;;;\n";
        var run = Sketch("log.csv", System.Text.Encoding.UTF8.GetBytes(Log), "report first = records[1]");
        Assert.Equal(2, run["rows"].Number);
        Assert.Equal(["007", "2024-04-17", "1.5 h", "x"], run["first"].Fields.Select(name => $"{run["first"][name]}"));
    }

    [Fact]
    public void Without_a_folder_the_model_is_printed_and_a_bad_file_is_an_error()
    {
        Assert.Contains("n: number(\"n\")", Relia.Run("init", "--from", folder.Write("a.csv", "id,n\na,1")).Output);
        Assert.Equal(2, Relia.Run("init", "--from", folder.Write("b.csv", "")).Status);
        Assert.Equal(2, Relia.Run("init", "--from", folder.PathOf("none.xlsx")).Status);
    }

    private RunResult Sketch(string name, byte[] bytes, string more = "")
    {
        string file = folder.Write(name, bytes);
        Assert.Equal(0, Relia.Run("init", folder.Root, "--from", file).Status);
        string model = Path.ChangeExtension(file, ".rel");
        Assert.Equal(0, Relia.Run("fmt", "--check", model).Status);
        Assert.Equal(2, Relia.Run("init", folder.Root, "--from", file).Status);
        return Model.Parse(File.ReadAllText(model) + more, model).Run();
    }
}
