using System.Globalization;
using ReliaLang.Cli.Output;
using ReliaLang.Diagnostics;
using ReliaLang.Output;
using ReliaLang.Syntax;
using ReliaLang.Tests.KnownAnswers;
using ReliaLang.Tests.Support;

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
        string path = Checkout.PathOf(model),
            original = await File.ReadAllTextAsync(path);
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

        Assert.DoesNotContain(run.Diagnostics, diagnostic => diagnostic.Kind == DiagnosticKind.Internal);
        Assert.All(run.Diagnostics, diagnostic => Assert.Contains(diagnostic.Code, diagnostic.ToString()));
        Assert.DoesNotContain(run.Results.SelectMany(result => result.Value.Leaves(result.Name)), leaf =>
            leaf.Value is { Kind: ResultKind.Number, Number: double.NaN }
        );
        MarkdownOutput.Write(new ResultLayout(run, width: 80, showsAllRows: false).Sections(), TextWriter.Null);
        CsvOutput.Write(run, TextWriter.Null, isOneReport: false);
    }
}
