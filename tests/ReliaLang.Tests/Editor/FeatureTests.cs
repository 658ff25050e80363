using System.Text.Json.Nodes;

namespace ReliaLang.Tests.Editor;

public sealed class FeatureTests(Editor editor) : IClassFixture<Editor>
{
    private const string Plant = """
        unit CZK
        # How long a repair takes. See [this](x).
        param mend = 2 day
        component pump { failure: exponential(mttf: 432 h), repair: exponential(mttr: mend) }
        block train = series(pump)
        block trains = 1 of 2 train
        table log {
          | id | cost [CZK] |
          | P1 | 5          |
        }

        """;

    [Fact]
    public void A_unit_mistake_is_marked_as_it_is_typed_and_cleared_when_repaired()
    {
        using var document = editor.Open(
            "let `🔥 čerpadlo` = 1\r\ncomponent `😀ř` { failure: exponential(rate: 1 / 5 h) }\r\n"
        );
        Assert.Empty(document.Diagnostics());
        document.Replace("1 / 5 h", "5 h");
        var found = Assert.Single(document.Diagnostics())!;
        Assert.Equal(
            ("REL0212", 1, "5 h"),
            ((string?)found["code"], (int?)found["severity"], Document.Marked(document.Text, found["range"]!))
        );
        document.Replace("rate", "mttf");
        Assert.Empty(document.Diagnostics());
    }

    [Theory]
    [InlineData("let žár = 1\nreport x = `žar` + 1", "`žar`", "`žár`")]
    [InlineData("let `PUMP-01` = 1\nreport x = PUMP_01", "x = PUMP_01", "x = `PUMP-01`")]
    [InlineData("report x = 3 hours", "hours", "h")]
    [InlineData("report x = sqr(4)", "sqr", "sqrt")]
    [InlineData("component c { failur: exponential(mttf: 1 h) }", "failur", "failure")]
    [InlineData("component c { failure: 5 h }", "5 h", "exponential(mttf: 5 h)")]
    [InlineData("event e = 0.1\nblock b = 1 of 2 e { standby: colt }", "colt", "cold")]
    [InlineData("compnent c { probability: 0.1 }", "compnent", "component")]
    [InlineData("import \"std/rate\"", "rate", "rates")]
    [InlineData("report x = b10_rate(b10: 1e6, cycles: 1 / h)", "report", "import \"std/rates\"\n\nreport")]
    [InlineData(
        "import \"std/sil\"\nlet x = b10_rate(b10: 1e6, cycles: 1 / h)",
        "sil\"",
        "sil\"\nimport \"std/rates\""
    )]
    [InlineData("event e = 0.1\nreport x = probability(e, at: 2 / h)", "2 / h", "1 / (2 / h)")]
    [InlineData("param speed = 1\nscenario s { sped: 2 }", "sped", "speed")]
    [InlineData("report x = { width: 1 }.widht", "widht", "width")]
    [InlineData("event e = 0.1\nblock b = 1 of 2 e { standby: \"colt\" }", "colt", "cold")]
    [InlineData("let x = 5 percent", "percent", "%")]
    [InlineData("event e = 0.1\nccf g { off: [e], model: beta_factor(0.1) }", "off", "of")]
    public void A_quick_fix_corrects_the_mistake(string text, string wrong, string right)
    {
        using var document = editor.Open(text);
        Assert.Equal(
            text.Replace(wrong, right),
            Document.Edited(
                text,
                Assert.Single(document.Ask("codeAction")!.AsArray())!["edit"]!["changes"]![document.Uri]
            )
        );
    }

    [Theory]
    [InlineData("comp¦", "component", "pump")]
    [InlineData("component c {\n  failure: exponential(mttf: 1 h)\n  ¦", "repair", "failure")]
    [InlineData("block b = 1 of 2 pump { standby: ¦ }", "cold", "renew")]
    [InlineData("block b = series(1 of 2 pump { cr¦", "crews", "failure")]
    [InlineData("maintenance m { of: [pump], effect: re¦\nlet z = 1", "renew", "cold")]
    [InlineData("let x = 5 ¦", "year", "pump")]
    [InlineData("let x = 5 C¦", "CZK", "sqrt")]
    [InlineData("report r = mttf(pump) as ¦", "month", "mend")]
    [InlineData("report r = unavailability(¦", "trains", "r")]
    [InlineData("report r = unavailability(trains, to: 1 h, ¦)", "from", "to")]
    [InlineData("report r = 1 +\n  unavail¦", "unavailability", "component")]
    [InlineData("scenario s { ¦ }", "mend", "pump")]
    [InlineData("report r = 1 with { ¦", "mend", "crews")]
    [InlineData("report r = [¦ for řádek in log]", "řádek", "id")]
    [InlineData("report r = [row.¦ for row in log]", "cost", "pump")]
    [InlineData("report r = mttf(trains[2].¦", "pump", "mend")]
    [InlineData("let f(first, second_one) = ¦", "second_one", "f")]
    [InlineData("import \"¦\"", "std/sil", "pump")]
    public void Completion_offers_what_fits(string typed, string offered, string absent)
    {
        using var document = editor.Open(Plant + typed);
        string[] labels = document.Each("completion", "label");
        Assert.Contains(offered, labels);
        Assert.DoesNotContain(absent, labels);
    }

    [Fact]
    public void A_completion_is_written_as_the_language_needs_it()
    {
        using var document = editor.Open("event `PUMP-01` = 0.1\nblock b = series(PU¦) { }\n# no¦thing");
        string Chosen(string label) =>
            Document.Edited(
                document.Text,
                new JsonArray(
                    document.Ask("completion")!.AsArray().First(item => $"{item!["label"]}" == label)![
                        "textEdit"
                    ]!.DeepClone()
                )
            );
        Assert.Contains("series(`PUMP-01`)", Chosen("PUMP-01"));
        document.Cursor = document.Text.IndexOf('}');
        Assert.Contains("{ crews: }", Chosen("crews"));
        document.Cursor = document.Text.Length - 2;
        Assert.Empty(document.Each("completion", "label"));
    }

    [Fact]
    public void Signature_help_points_at_the_argument_being_typed()
    {
        using var document = editor.Open("let l = weibull(scale: sqrt(4) * 1 h, shape: ¦");
        var help = document.Ask("signatureHelp")!;
        Assert.Equal(
            ("weibull(shape, scale)", 0),
            ($"{help["signatures"]![0]!["label"]}", (int)help["activeParameter"]!)
        );
    }

    [Theory]
    [InlineData("let x = me¦nd", @"How long a repair takes. See \[this\](x).", "a time", "48 h")]
    [InlineData("let co¦st = sum(log.cost) / mend", "0.10417 CZK/h")]
    [InlineData("let x = mt¦tf(pump)", "mttf(x", "The mean time to the first failure")]
    [InlineData("let li¦fe = mttf(pump)", "a time, in h", "depends on a measure")]
    [InlineData("block b = 1 of 2 pump { cre¦ws: 1 }", "in repair at once")]
    [InlineData("let x = 1 mon¦th", "730 h")]
    public void Hover_gives_the_description_the_unit_and_the_value(string line, params string[] words)
    {
        using var document = editor.Open(Plant + line);
        string shown = $"{document.Ask("hover")!["contents"]!["value"]}";
        Assert.All(words, word => Assert.Contains(word, shown));
    }

    [Fact]
    public void The_outline_lists_each_declaration_even_one_that_is_broken()
    {
        using var document = editor.Open(Plant + "require mend > 1 h\nblock half = series(");
        Assert.Equal(
            ["CZK", "mend", "pump", "train", "trains", "log", "mend > 1 h", "half"],
            document.Each("documentSymbol", "name")
        );
    }

    [Fact]
    public void Formatting_keeps_the_line_ends_and_leaves_broken_text_alone()
    {
        using var document = editor.Open("let  a=1+2\r\nlet b=a\r\n");
        Assert.Equal("let a = 1 + 2\r\nlet b = a\r\n", Document.Edited(document.Text, document.Ask("formatting")));
        document.Replace("=a", "=(");
        Assert.Empty(document.Ask("formatting")!.AsArray());
    }

    [Fact]
    public void Results_stand_at_the_ends_of_their_lines()
    {
        using var document = editor.Open(
            Plant
                + "scenario slow { mend: 108 h }\nreport `😀` = unavailability(pump) as %  # 48 / 480\nrequire "
                + "availability(pump) > 0.85\nrequire mend > 1 h"
        );
        Assert.Equal(
            ["= 10 % in base", "FAIL in slow: 0.8 is not > 0.85", "pass in all 2 scenarios"],
            document.Each("inlayHint", "label")
        );
        var hint = document.Ask("inlayHint")![0]!;
        Assert.Equal(
            ("""{"line":11,"character":39}""", "base: 10 %\nslow: 20 %\nclosed form"),
            (hint["position"]!.ToJsonString(), $"{hint["tooltip"]}")
        );
        document.Cursor = document.Text.IndexOf("😀", StringComparison.Ordinal);
        Assert.Contains("slow: 20 %", $"{document.Ask("hover")!["contents"]!["value"]}");
    }

    [Fact]
    public void The_next_edit_cancels_a_long_run_and_questions_are_answered_meanwhile()
    {
        using var document = editor.Open(
            Plant + "report r = unavailability(trains, to: 100 year, method: simulation, samples: 1e9)"
        );
        var endless = document.Start("inlayHint");
        Thread.Sleep(600);
        Assert.Contains("trains", document.Each("documentSymbol", "name"));
        document.Replace(", to: 100 year, method: simulation, samples: 1e9", "");
        Assert.Equal(-32801, (int?)endless()["error"]?["code"]);
        Assert.Equal(["= 0.01"], document.Each("inlayHint", "label"));
    }

    [Fact]
    public void What_only_a_run_finds_is_shown_after_it()
    {
        using var document = editor.Open(
            Plant + "report r = unreliability(trains, at: 1e-30 h, method: simulation, samples: 2)"
        );
        Assert.Contains(document.Diagnostics(found => found.Count > 0), found => $"{found!["code"]}" == "REL0357");
    }

    [Fact]
    public void Half_typed_text_never_fails_a_request()
    {
        string[] features =
        [
            "completion",
            "hover",
            "signatureHelp",
            "definition",
            "documentSymbol",
            "codeAction",
            "formatting",
        ];
        var random = new Random(1);
        foreach (
            string model in Directory
                .GetFiles(Support.Checkout.PathOf("models"), "*.rel")
                .Order(StringComparer.Ordinal)
                .Select(File.ReadAllText)
        )
        {
            using var document = editor.Open("");
            for (int trial = 0; trial < 6; trial++)
            {
                // The text so far, or the text with a piece missing and a stray sign in its place.
                int cut = document.Cursor = random.Next(model.Length);
                document.Replace(
                    0,
                    document.Text.Length,
                    model[..cut]
                        + (
                            trial % 2 == 0
                                ? ""
                                : "({[`\".|:)}"[random.Next(10)]
                                    + model[Math.Min(model.Length, cut + random.Next(30))..]
                        )
                );
                Assert.All(features, feature => document.Ask(feature));
                Assert.DoesNotContain(document.Diagnostics(), found => $"{found!["code"]}" == "REL0006");
            }
        }
    }
}
