using System.Globalization;
using ReliaLang.Cli.Output;
using ReliaLang.Diagnostics;
using ReliaLang.Output;
using ReliaLang.Syntax;
using ReliaLang.Tests.KnownAnswers;
using ReliaLang.Tests.Support;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tests.Robustness;

/// <summary>For a longer hunt, set RELIA_MUTANTS to the number of mutants of each model.</summary>
public class MutationTests
{
    private static readonly int Mutants = int.Parse(
        Environment.GetEnvironmentVariable("RELIA_MUTANTS") ?? "50",
        CultureInfo.InvariantCulture
    );

    /// <summary>Far beyond what any limit lets a run take, so that only a hang reaches it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static TheoryData<string> Models =>
        [.. Checkout.ModelsUnder("models").Concat(Checkout.ModelsUnder(KnownAnswerTests.Folder))];

    [Theory]
    [MemberData(nameof(Models))]
    public async Task Every_mutant_gives_diagnostics_or_results(string model)
    {
        string path = Checkout.PathOf(model);
        string original = await File.ReadAllTextAsync(path);
        // Seeded by the name, so that a new model leaves the others' mutants as they were.
        var random = new Random(Path.GetFileName(model).Aggregate(0, (seed, letter) => unchecked(31 * seed + letter)));
        var mutator = new Mutator(random);
        for (int count = 0; count < Mutants; count++)
        {
            string mutant = mutator.Mutate(original);
            int choice = random.Next();
            var failure = await Record.ExceptionAsync(() =>
                Task.Run(() => Exercise(mutant, path, choice)).WaitAsync(Patience)
            );
            Assert.True(failure is null, $"Mutant {count}:\n{mutant}\n{failure}");
        }
    }

    [Theory]
    [InlineData("the value is a ReliaLang.Values.Unknown", "fix it", 1, "inside of the program")]
    [InlineData("this is wrong", "", 1, "no help")]
    [InlineData("this is wrong", "fix it", 99, "outside its file")]
    public void A_bad_message_is_noticed(string message, string help, int end, string fault)
    {
        var place = new Location(new SourceText("model.rel", "let x = 1"), 0, end);
        var run = RunResult.Empty([new Diagnostic(DiagnosticKind.Undefined, place, message, help)]);
        Assert.Contains(fault, Assert.Single(RunAudit.Faults(run, reports: 0)));
    }

    [Fact]
    public void A_result_that_is_lost_or_has_no_value_is_noticed()
    {
        var run = Rel.Run("report x = 1");
        Assert.Empty(RunAudit.Faults(run, reports: 1));
        Assert.Contains("1 results for 2 reports", Assert.Single(RunAudit.Faults(run, reports: 2)));

        var pending = new Result("base", run.Results[0].Report, Quantity.Pending(Dimension.None), default);
        Assert.Contains("no value", Assert.Single(RunAudit.Faults(new RunResult([pending], [], []), reports: 1)));
    }

    private static void Exercise(string mutant, string path, int choice)
    {
        var model = Model.Parse(mutant, path);
        // Every scenario is checked, but solving one is enough, and keeps the test short.
        string[] scenarios =
        [
            "base",
            .. model
                .Bound?.OfKind(DeclarationKind.Scenario)
                .Where(symbol => !symbol.IsBroken)
                .Select(symbol => symbol.Name)
                ?? [],
        ];
        var run = model.Run(new RunOptions { Scenarios = [scenarios[choice % scenarios.Length]], MostSamples = 4 });

        Assert.Empty(RunAudit.Faults(run, model.Reports.Count));

        // The formatter compares what it wrote with what it read, and says so if they differ.
        Assert.DoesNotContain(Model.Format(mutant).Diagnostics, diagnostic =>
            diagnostic.Kind == DiagnosticKind.Internal
        );
        MarkdownOutput.Write(new ResultLayout(run, width: 80, showsAllRows: false).Sections(), TextWriter.Null);
        CsvOutput.Write(run, TextWriter.Null, isOneReport: false);
    }
}
