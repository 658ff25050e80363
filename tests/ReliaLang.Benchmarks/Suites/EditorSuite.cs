using System.Diagnostics;
using ReliaLang.Tests.Editor;

namespace ReliaLang.Benchmarks.Suites;

/// <summary>The time from an edit to its diagnostics, in a model of 5,000 lines.</summary>
internal sealed class EditorSuite : ISuite
{
    private const int Trains = 313,
        Edits = 40;

    public string Name => "editor";

    public void Run(Bench bench)
    {
        string text =
                "param interval = 1 year\nparam teams = 1\nscenario lean { interval: 2 year }\n"
                + string.Concat(Enumerable.Range(0, Trains).Select(Train)),
            uri = new Uri(bench.PathOf("plant.rel")).AbsoluteUri;
        using var client = new LspClient(bench.Command);
        client.Ask("initialize", new { capabilities = new { } });
        client.Notify(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri,
                    version = 0,
                    text,
                },
            }
        );
        Bench.Expect("The number of messages", 0, client.Diagnostics(uri, 0).Count);

        // Edits make and fix a unit mistake in turn. Each comes after a pause, so every other one cancels a run.
        var (line, times) = (
            text.AsSpan(0, text.IndexOf("mttr: 8 h", text.Length / 2, StringComparison.Ordinal)).Count('\n'),
            new List<double>()
        );
        for (int version = 1; version <= Edits; version++)
        {
            Thread.Sleep(400);
            var (clock, range) = (
                Stopwatch.StartNew(),
                new { start = new { line, character = 0 }, end = new { line, character = 99 } }
            );
            client.Notify(
                "textDocument/didChange",
                new
                {
                    textDocument = new { uri, version },
                    contentChanges = (object[])
                        [new { range, text = $"  repair: exponential(mttr: 8{(version % 2 == 0 ? " h" : "")})" }],
                }
            );
            Bench.Expect("The number of messages", version % 2, client.Diagnostics(uri, version).Count);
            times.Add(clock.Elapsed.TotalMilliseconds);
        }
        times.Sort();
        Console.WriteLine($"{$"{text.Count('\n'):N0} lines, {Edits} edits", -52}{times[0], 9:F0} to {times[^1]:F0} ms");
        bench.Target("  median, ms", times[Edits / 2], 100);
    }

    private static string Train(int i) =>
        $$"""

            # Train {{i}}.
            param rate{{i}} = {{1000 + i}} FIT
            component pump{{i}} {
              failure: exponential(rate: rate{{i}})
              repair: exponential(mttr: 24 h)
            }
            component valve{{i}} {
              failure: exponential(mttf: 30 year)
              detected: 60 %
              repair: exponential(mttr: 8 h)
            }
            block pumps{{i}} = 2 of 3 pump{{i}} { standby: cold, crews: teams }
            block train{{i}} = series(pumps{{i}}, valve{{i}})
            maintenance test{{i}} { of: [valve{{i}}], every: interval, effect: test }
            report down{{i}} = unavailability(train{{i}}, to: 2 year)

            """;
}
