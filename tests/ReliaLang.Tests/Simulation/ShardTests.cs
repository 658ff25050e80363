using ReliaLang.Sharing;
using ReliaLang.Tests.Support;
using Outcome = ReliaLang.Tests.Support.Outcome;

namespace ReliaLang.Tests.Simulation;

public sealed class ShardTests : IDisposable
{
    private const string Fans = """
        param mend = 10 h ~ lognormal(median: 10 h, error_factor: 2)
        param needed = 1
        component fan { failure: exponential(mttf: 100 h), repair: fixed(mend) }
        component drive { failure: exponential(mttf: 900 h), repair: exponential(mttr: mend) }
        block fans = needed of 2 fan { standby: cold, crews: 1 }
        block drives = needed of 3 drive { crews: 1 }
        block plant = series(fans, drives)
        scenario both { needed: 2 }
        scenario slow { mend: 20 h }

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    private string[] Shards(string model, int count, params string[] options) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(number =>
                {
                    var outcome = Relia.Run(["run", model, "--shard", $"{number}/{count}", .. options]);
                    Assert.True(outcome.Status == 0, outcome.ToString());
                    return folder.Write($"{Guid.NewGuid():N}.json", outcome.Output);
                }),
        ];

    [Theory]
    [InlineData("report r = [unavailability(plant, to: 100 h, samples: 3000), mdt(plant, samples: 50) / 1 h]", 3)]
    [InlineData("report r = reliability_curve(plant, to: 100 h, samples: 700)", 7)]
    [InlineData("report r = mttf(fans, samples: 2000)\nrequire r > 1100 h", 2)]
    [InlineData(
        "report r = unreliability(fans, at: 1e-9 h, samples: 10)\nreport w = unavailability(fans, at: 50 h)",
        4
    )]
    [InlineData(
        "report r = uncertainty(unavailability(drives), samples: 50)\n"
            + "report s = uncertainty(mttf(fans, samples: 3), samples: 9)",
        3
    )]
    [InlineData(
        "report r = {sets: cut_sets(drives, top: 2), ranks: importance(drives), best: "
            + "minimize(unavailability(drives), vary: mend, from: 1 h, to: 2 h)}",
        2
    )]
    [InlineData(
        "let f(x, n) = mttf(x, samples: n)\n"
            + "report r = [f(x, n) with { mend: t } for x in [fans, plant] for n in [300, 600] for t in [5 h, 6 h]]",
        3
    )]
    [InlineData(
        "report first = mttf(fans, samples: 300)\n"
            + "report r = if first > 1 h then unreliability(fans, at: first, samples: 600) else 0",
        2
    )]
    [InlineData("report r = uncertainty(sqrt(mend / 1 h - 8), samples: 200)", 3)]
    [InlineData("report r = mttf(plant, samples: 300)", 1)]
    public void Merged_parts_are_one_run_to_the_last_byte(string reports, int count)
    {
        string model = folder.Write("model.rel", Fans + reports);
        var whole = Relia.Run("run", model, "--format", "json");
        string[] parts = Shards(model, count);
        File.Delete(model);
        Assert.Equal(whole, Relia.Run(["merge", .. parts.Reverse(), "--format", "json"]));
    }

    [Fact]
    public void Options_and_data_travel_with_the_parts()
    {
        string data = folder.Write("logs/times.csv", "t\n30\n60\n"),
            model = folder.Write(
                "model.rel",
                Fans
                    + """
                    table log from "logs/times.csv"
                    report r = unreliability(plant, at: log.t * 1 h, samples: 600)
                    report other = 1
                    """
            );
        string[] options = ["--set", "mend=7 h", "--scenario", "both", "--report", "r"];
        var whole = Relia.Run(["run", model, .. options]);
        string[] parts = Shards(model, 2, options);
        File.Delete(data);
        Assert.Equal(whole, Relia.Run(["merge", .. parts]));
    }

    [Fact]
    public void The_shards_do_the_work_in_even_shares_and_leave_none()
    {
        string model = folder.Write(
            "model.rel",
            Fans + "report sampled = mttf(fans, samples: 3072)\nreport exact = unavailability(drives)"
        );
        string[] parts = Shards(model, 3);
        Assert.All(parts, path =>
        {
            var own = new Ledger();
            own.Add(ShardPart.Read(path).Work);
            // Two scenarios simulate twelve blocks each. Each shard solves one scenario's drives, and the fans that
            // need no spare are exact.
            Assert.Equal((8, 2), (own.Blocks.Count, own.Outcomes.Count));
        });
        var replay = new Replay(PartSet.Join(parts, ReliaLang.Cli.App.Version).Ledger);
        Assert.False(Model.Load(model).Run(new RunOptions { Jobs = replay }).HasErrors);
        Assert.Equal((0, 0), replay.Left);
    }

    [Fact]
    public void Parts_that_are_not_those_of_one_run_are_refused()
    {
        string model = folder.Write("model.rel", Fans + "report r = mttf(fans, samples: 600)");
        string[] parts = Shards(model, 3),
            halves = Shards(model, 2),
            reset = Shards(model, 3, "--set", "needed=2");
        string[] other = Shards(folder.Write("model.rel", Fans + "report r = mttf(fans, samples: 601)"), 3);
        string text = File.ReadAllText(parts[2]);
        void Refuses(string words, params string[] given)
        {
            Outcome outcome = Relia.Run(["merge", .. given]);
            Assert.Equal((2, ""), (outcome.Status, outcome.Output));
            Assert.Contains(words, outcome.Errors);
        }

        Refuses("shard 2/3 is missing", parts[0], parts[2]);
        Refuses("shard 1/3 is doubled", [.. parts, parts[0]]);
        Refuses("another model", parts[0], parts[1], other[2]);
        Refuses("another model", parts[0], parts[1], reset[2]);
        Refuses("is shard 2/2", parts[0], halves[1]);
        Refuses("not a whole part", parts[0], parts[1], folder.Write("cut.json", text[..(text.Length / 2)]));
        Refuses("not a whole part", parts[0], parts[1], folder.Write("empty.json", ""));
        Refuses("not a whole part", model);
        Refuses(
            "was changed",
            parts[0],
            parts[2],
            folder.Write("renamed.json", text.Replace("\"shard\": 3", "\"shard\": 2"))
        );
        Refuses("there is no file", folder.PathOf("none.json"));
        Assert.Equal(
            0,
            Relia
                .Run(
                    "merge",
                    parts[0],
                    parts[1],
                    folder.Write(
                        "windows.json",
                        [
                            .. System.Text.Encoding.Unicode.GetPreamble(),
                            .. System.Text.Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n")),
                        ]
                    )
                )
                .Status
        );
    }

    [Theory]
    [InlineData("0/3")]
    [InlineData("4/3")]
    [InlineData("1/2000")]
    [InlineData("two")]
    public void A_share_that_does_not_exist_is_refused(string share) =>
        Assert.Contains("--shard takes i/n", Relia.On("report r = 1", "run", "--shard", share).Errors);

    [Fact]
    public void A_wrong_model_gives_its_error_and_no_part() =>
        Assert.Equal(
            (2, ""),
            Relia.On("report r = 1 h + 1", "run", "--shard", "1/2") is var outcome
                ? (outcome.Status, outcome.Output)
                : default
        );
}
