using ReliaLang.Tests.Oracle;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Rules;

/// <summary>
/// The smallest plants that show each clause of each rule, against the naive solver or a closed form.
/// </summary>
public sealed class RuleTests
{
    private static readonly Part A = new("a") { FailureRate = 0.002, RepairRate = 0.02 };
    private static readonly Part B = new("b") { FailureRate = 0.003, RepairRate = 0.01 };
    private static readonly Part C = new("c") { FailureRate = 0.001, RepairRate = 0.04 };
    private static readonly Part LikeA = A with { Name = "like_a" };
    private static readonly Part Hidden = A with { Detected = 0.3 };
    private static readonly Part Event = new("a") { Probability = 0.2 };

    private static readonly Block Pair = new("top", 1, ["a", "b"]);
    private static readonly Block Three = new("top", 1, ["a", "b", "c"]);
    private static readonly Block Copies = new("top", 2, ["a"]) { Copies = 4 };
    private static readonly Block Inner = new("inner", 2, ["a", "b"]);
    private static readonly Block Outer = new("top", 1, ["inner", "c"]);

    private static readonly Maintenance Outage = new("m", ["a"], 300, Effect.Restore) { Duration = 50 };
    private static readonly CcfGroup Mgl = new("g", ["a"], CcfModel.Mgl, [0.2, 0.3, 0.6]);
    private static readonly CcfGroup Beta = new("g", ["a", "like_a"], CcfModel.Beta, [0.2]);

    private static readonly Dictionary<string, Plant> Plants = new()
    {
        ["a cold spare"] = Of(A, B, Pair with { SpareFactor = 0 }),
        ["two warm spares"] = Of(A, B, C, Three with { SpareFactor = 0.3 }),
        ["warm copies"] = Of(A, Copies with { SpareFactor = 0.3 }),
        ["a block as a spare"] = Of(A, B, C, Inner, Outer with { Members = ["c", "inner"], SpareFactor = 0.3 }),
        ["nested standby"] = Of(
            A,
            B,
            C,
            Inner with
            {
                Needed = 1,
                SpareFactor = 0.5,
            },
            Outer with
            {
                Members = ["c", "inner"],
                SpareFactor = 0.3,
            }
        ),
        ["a spare behind an event"] = Of(Event, B, Pair with { SpareFactor = 0 }),
        ["failed starts"] = Of(A, B, C, Three with { SpareFactor = 0, StartFailure = 0.2 }),
        ["failed starts of hot copies"] = Of(A, Copies with { StartFailure = 0.2 }),
        ["failed starts of warm copies"] = Of(A, Copies with { SpareFactor = 0.3, StartFailure = 0.2 }),
        ["a failed start at an outage"] = Of(A, B, C, Three with { StartFailure = 0.2 }) with
        {
            Maintenance = [Outage],
        },
        ["an outage at time 0"] = Of(A, B, Pair with { StartFailure = 0.2 }) with
        {
            Maintenance = [Outage with { First = 0 }],
        },
        ["starts under a stop"] = Of(
            A,
            B,
            C,
            Inner with
            {
                Needed = 1,
                StartFailure = 0.2,
            },
            Outer with
            {
                Needed = 2,
                Stops = true,
            }
        ) with
        {
            Maintenance = [Outage],
        },
        ["a start as a stop ends"] = StartsUnderStop(first: 350),
        ["a start while a stop lasts"] = StartsUnderStop(first: 320),
        ["a start beside another block's stop"] = Of(
            A,
            B,
            C,
            LikeA,
            Inner with
            {
                Needed = 1,
                StartFailure = 0.2,
            },
            new Block("other", 2, ["c", "like_a"]) { Stops = true },
            new Block("mine", 1, ["inner", "other"]),
            new Block("top", 1, ["mine"]) { Crews = 1 }
        ) with
        {
            Maintenance = [Outage],
        },
        ["like spares of two blocks"] = Of(
            A,
            LikeA,
            new Block("one", 1, ["a", "like_a"]) { SpareFactor = 0.5 },
            new Block("two", 1, ["a", "like_a"]) { SpareFactor = 0.3 },
            new Block("top", 2, ["one", "two"])
        ),
        ["copies that may be failed from the start"] = Of(A with { Probability = 0.2 }, Copies with { Crews = 1 }),
        ["a failure while an outage has the system down"] = Of(
            A,
            B,
            C,
            new Block("inner", 1, ["b", "c"]),
            new Block("top", 2, ["a", "inner"])
        ) with
        {
            Maintenance = [Outage],
        },
        ["a restoration that is a failure, as an outage begins"] = Of(
            A,
            B with
            {
                RepairRate = null,
            },
            C,
            new Fault("sound", Gate.Not, ["b"]),
            new Fault("both", Gate.And, ["sound", "c"]),
            new Fault("top", Gate.Or, ["a", "both"])
        ) with
        {
            Maintenance = [Outage, new("n", ["b"], 300, Effect.Restore)],
        },
        ["one crew"] = Of(A, B, Pair with { Crews = 1 }),
        ["two crews for copies"] = Of(A, Copies with { Crews = 2 }),
        ["nested crews"] = Of(
            A,
            B,
            C,
            LikeA,
            Inner with
            {
                Crews = 1,
            },
            Outer with
            {
                Members = ["c", "inner", "like_a"],
                Crews = 2,
            }
        ),
        ["a crew and an outage"] = Of(A, B, Pair with { Crews = 1 }) with { Maintenance = [Outage] },
        ["a stop"] = Of(A, B, C, Inner with { Stops = true }, Outer),
        ["a stop over copies"] = Of(A, Copies with { Needed = 3, Stops = true }),
        ["a stop during an outage"] = Of(A, B, Pair with { Needed = 2, Stops = true }) with { Maintenance = [Outage] },
        ["an outage of one in series"] = Of(A, B, Pair with { Needed = 2 }) with { Maintenance = [Outage] },
        ["a renewal"] = Of(A with { Wear = new Weibull(2, 900) }, B, Pair) with
        {
            Maintenance = [Outage with { Effect = Effect.Renew }, new("n", ["a", "b"], 200, Effect.Restore)],
        },
        ["partial and full tests"] = Of(Hidden, B, Pair) with
        {
            Maintenance = [new("m", ["a"], 200, Effect.Test) { Coverage = 0.6 }, new("n", ["a"], 600, Effect.Test)],
        },
        ["a test with no repair"] = Of(Hidden with { RepairRate = null }, B, Pair) with
        {
            Maintenance = [new("m", ["a"], 200, Effect.Test)],
        },
        ["common causes of copies"] = Of(A, Copies) with { CcfGroups = [Mgl] },
        ["common causes and spares"] = Of(A, Copies with { SpareFactor = 0, StartFailure = 0.2 }) with
        {
            CcfGroups = [Mgl],
        },
        ["common causes and a stop"] = Of(
            A,
            LikeA,
            B,
            C,
            Inner with
            {
                Stops = true,
            },
            Outer with
            {
                Members = ["inner", "like_a", "c"],
            }
        ) with
        {
            CcfGroups = [Beta],
        },
        ["hidden common causes"] = Of(
            Hidden,
            Hidden with
            {
                Name = "like_a",
            },
            Pair with
            {
                Members = ["a", "like_a"],
            }
        ) with
        {
            CcfGroups = [Beta],
            Maintenance = [Outage, new("n", ["like_a"], 200, Effect.Test) { Coverage = 0.6 }],
        },
        ["common causes at time 0"] = Of(
            Event,
            Event with
            {
                Name = "like_a",
            },
            B,
            Copies with
            {
                Name = "inner",
                Needed = 2,
                Copies = 3,
            },
            Outer with
            {
                Members = ["inner", "like_a", "b"],
                SpareFactor = 0,
            }
        ) with
        {
            CcfGroups = [Mgl with { Of = ["a", "like_a"] }],
        },
    };

    public static TheoryData<string> Names => [.. Plants.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_measure_matches_the_naive_solver(string name)
    {
        var plant = Plants[name];
        var questions = Questionnaire.About(new Layout(plant), "top", null, "r");
        var run = Rel.Run(PlantText.Print(plant, questions));
        Assert.All(questions, question =>
            Assert.True(question.Accepts(run[question.Name].Number), question.Expression)
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_simulator_matches_it_too(string name)
    {
        var plant = Plants[name];
        var mean = Questionnaire
            .About(new Layout(plant), "top", null, "r")
            .Find(question => question.Expression == "unavailability(top, to: 937 h)")!;
        var simulated = mean with { Expression = "unavailability(top, to: 937 h, method: simulation, samples: 1000)" };
        var found = Rel.Run(PlantText.Print(plant, [simulated]))[mean.Name];
        Assert.Equal(mean.Answer, found.Number, 2 * found.Error!.Value);
    }

    /// <summary>The outage of 'c' stops the plant from 300 h to 350 h, and that of 'a' calls a spare.</summary>
    private static Plant StartsUnderStop(int first) =>
        Of(A, B, C, Inner with { Needed = 1, StartFailure = 0.2 }, Outer with { Needed = 2, Stops = true }) with
        {
            Maintenance = [Outage with { Of = ["c"] }, Outage with { Name = "n", First = first }],
        };

    private static Plant Of(params Declaration[] structure) => new("top", structure);
}
