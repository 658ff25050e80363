namespace ReliaLang.Tests.Docs;

/// <summary>The C# of docs/library.md. <see cref="PageTests"/> checks that the page holds these very lines.</summary>
[Collection(nameof(RunAlone))]
public sealed class LibraryExampleTests
{
    [Fact]
    public void Running_a_model_prints_what_the_page_shows() =>
        ShouldPrintAsShown(() =>
        {
            var model = Model.Parse(
                """
                param repair_time = 24 h
                component pump {
                  failure: exponential(mttf: 1 year)
                  repair: exponential(mttr: repair_time)
                }
                block feed = 2 of 3 pump { crews: 1 }
                report downtime = unavailability(feed) as minute / year
                """
            );

            var run = model.Run(new RunOptions { Settings = { ["repair_time"] = "8 h" } });
            foreach (var message in run.Diagnostics)
                Console.WriteLine(message);
            if (!run.HasErrors)
                Console.WriteLine($"{run["downtime"].Number:F2} {run["downtime"].Unit}");
        });

    [Fact]
    public void Reading_a_table_prints_what_the_page_shows() =>
        ShouldPrintAsShown(() =>
        {
            var run = Model.Load("models/best-interval.rel").Run(new RunOptions { Reports = ["sweep"] });
            foreach (var row in run["sweep"].Items.Take(3))
                Console.WriteLine($"every {row["interval"]}: {row["cost"].Number:F2} {row["cost"].Unit}");
        });

    [Fact]
    public void Setting_params_prints_what_the_page_shows() =>
        ShouldPrintAsShown(() =>
        {
            var model = Model.Parse(
                """
                # The mean time to failure.
                param life = 1000 h
                param fitted = 2
                report spares = fitted * 1 year / life
                """
            );
            foreach (var param in model.Params)
                Console.WriteLine($"{param.Name} = {param.Written} ({param.Description ?? "no description"})");

            var options = new RunOptions { Values = { ["life"] = ParamValue.Of(6, "month"), ["fitted"] = 3 } };
            Console.WriteLine(model.Run(options)["spares"]);
        });

    [Fact]
    public void Making_texts_prints_what_the_page_shows() =>
        ShouldPrintAsShown(() =>
        {
            const string Text = "component lamp{failure:exponential(mttf:500 h)}\nreport life=mttf(lamp)";
            Console.Write(Model.Format(Text).Text);

            var model = Model.Parse(Text);
            Console.WriteLine(model.Compile("lamp", CompileFormat.Mtx).Text?.Split('\n')[0]);
            Console.WriteLine(model.Explain("life").Text?.Split('\n')[0]);
            Console.WriteLine(model.Explain("lif").Diagnostics[0].Help);

            var report = model.Report(new RunOptions { Progress = new Progress<RunProgress>(Show) });
            if (report.Html is { } page)
                File.WriteAllText("lamp.html", page);

            static void Show(RunProgress step) => Console.Error.WriteLine($"{step.Done}/{step.Total} {step.Name}");
        });

    private static void ShouldPrintAsShown(Action example)
    {
        using var folder = new ScratchFolder();
        using var printed = new StringWriter { NewLine = "\n" };
        var console = Console.Out;
        Console.SetOut(printed);
        try
        {
            example();
        }
        finally
        {
            Console.SetOut(console);
        }
        Assert.Contains(
            printed.ToString(),
            new Page("docs/library.md").Examples.Where(block => block.Language == "text").Select(block => block.Text)
        );
    }
}
