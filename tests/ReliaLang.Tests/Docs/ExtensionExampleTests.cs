using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Files;
using ReliaLang.Library;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Tests.Support;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tests.Docs;

/// <summary>
/// The C# of docs/architecture.md: a rule, a gate, a measure and a solver that the product does not have.
/// </summary>
public sealed class ExtensionExampleTests
{
    private const double Rate = 1e-3;
    private const double RepairRate = 0.02;

    private const string Pumps = """
        component pump[i in 1..3] { failure: exponential(rate: i * 0.001 / h), repair: exponential(rate: 0.02 / h) }

        """;

    private static readonly Behaviour Pump = new(Rate, Repair: new ExponentialDistribution(RepairRate));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_rule_is_followed_by_chains_and_by_the_simulator(bool simulates)
    {
        // A birth and death chain: with one pump down, the other fails at three times its rate.
        double one = 2 * Rate / RepairRate;
        double both = one * 3 * Rate / (2 * RepairRate);
        var plant = Pair(new PlacedRule("pair", new SharedLoad(3), [2]));
        var method = simulates ? MethodChoice.Simulation : MethodChoice.Exact;

        var question = new Question(plant, new SteadyState(Metric.Unavailability)) { Method = method };
        var found = new Planner(new SolverContext(new SolverOptions())).Solve(question).Figures[0];

        Assert.Equal(simulates, found.Error > 0);
        Assert.Equal(both / (1 + one + both), found.Value, 2 * found.Error + 1e-12);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", method: simulation")]
    public void A_new_gate_is_solved_and_simulated(string method)
    {
        double[] down = [1 / 21.0, 2 / 22.0, 3 / 23.0];
        double allUp = down.Aggregate(1.0, (product, each) => product * (1 - each));
        double expected = down.Sum(each => allUp * each / (1 - each));

        var found = Run(ExactlyGate.Function, $"{Pumps}report r = probability(exactly(1, pump){method})")["r"];

        Assert.Equal(expected, found.Number, 2 * (found.Error ?? 1e-12));
    }

    [Fact]
    public void A_new_measure_is_checked_solved_and_simulated()
    {
        var measure = Measure.Planned("downtime", "The mean time down in a year.", [], call =>
        {
            var share = call.Figure(new SteadyState(Metric.Unavailability), Dimension.None);
            return Arithmetic.Apply(Operator.Multiply, share, Quantity.Hours(8760));
        });

        Near.Equal(8760 / 21.0, Run(measure, $"{Pumps}report r = downtime(pump[1])")["r"].Number);
        var simulated = Run(measure, $"{Pumps}report r = downtime(pump[1], method: simulation)")["r"];
        Assert.Equal(8760 / 21.0, simulated.Number, 2 * simulated.Error!.Value);
        var check = Open(measure, $"{Pumps}report r = downtime(pump[1]) + 3");
        check.Check();
        Assert.True(check.Diagnostics.HasErrors);
    }

    [Fact]
    public void A_new_measure_is_not_taken_for_a_probability_by_the_sampler_of_trees()
    {
        var measure = Measure.Planned("doubled", "Twice the probability.", [], call =>
        {
            var share = call.Figure(new SteadyState(Metric.Unavailability), Dimension.None);
            return Arithmetic.Apply(Operator.Add, share, share);
        });
        const string Model = """
            param p = 0.1 ~ uniform(from: 0.05, to: 0.15)
            event e = p
            report r = uncertainty(doubled(e), samples: 1000).mean
            """;
        Near.Equal(0.2, Run(measure, Model)["r"].Number, 1e-3);
    }

    [Fact]
    public void A_new_solver_takes_what_it_supports_and_leaves_the_rest()
    {
        var context = new SolverContext(new SolverOptions());
        var planner = new Planner(context, new LoneLifeSolver(), new ExactSolver(context));
        var lone = new Plant([Node.Of("pump", Pump)], 0, []);

        var taken = planner.Solve(new Question(lone, new MeanTimeToFailure()));
        Near.Equal(1 / Rate, taken.Figures[0].Value);
        Assert.Equal(FastPath.None, context.FastPathsTaken);

        var left = planner.Solve(new Question(Pair(), new MeanTimeToFailure()));
        Near.Equal((3 * Rate + RepairRate) / (2 * Rate * Rate), left.Figures[0].Value);
    }

    private static Plant Pair(params PlacedRule[] rules) =>
        new([Node.Of("a", Pump), Node.Of("b", Pump), Node.Of("pair", new AtLeastGate(2), [0, 1])], 2, rules);

    private static RunResult Run(Builtin added, string text) =>
        DeepStack.Run(Open(added, text).Run, CancellationToken.None);

    private static Session Open(Builtin added, string text)
    {
        var prelude = new Prelude([.. Builtins.Prelude.Functions.Values, added]);
        var diagnostics = new DiagnosticBag();
        var model = new BoundModel(
            new SourceText("model.rel", text),
            new Workspace("model.rel", null),
            prelude,
            diagnostics
        );
        return new Session(model, new RunOptions(), diagnostics);
    }

    /// <summary>While any item of a block is down, the hazard of the others is multiplied by a factor.</summary>
    internal sealed record SharedLoad(double Factor) : Rule
    {
        public override Footprint FootprintIn(Plant plant, PlacedRule placed) =>
            new([.. plant.LeavesUnder(placed.Over[0])]);

        public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
            new Runner(Factor, [.. placed.Lumps], dynamics.State);

        private sealed class Runner(double factor, int[] lumps, ModuleState state) : RuleRunner
        {
            private readonly HazardMultiplier load = new(state, lumps);

            public override void Govern() => load.Value = lumps.Any(lump => state.Signals.Down[lump] > 0) ? factor : 1;
        }
    }

    internal sealed record ExactlyGate(int Count) : GateLogic
    {
        public static Builtin Function { get; } =
            StructureFunctions.Gate(
                "exactly",
                "True while just k of the inputs are.",
                [new("k", ParameterType.Count, "How many.")],
                (call, _) => new ExactlyGate(call.Whole("k"))
            );

        public override bool IsDown(int inputsDown) => inputsDown == Count;

        public override string Caption(int inputs) => $"={Count}";
    }

    internal sealed class LoneLifeSolver : ISolver
    {
        public IntervalKind Interval => IntervalKind.Exact;

        public Attempt<Func<Answer>> Consider(Question question)
        {
            bool isSupported =
                question is { Query: MeanTimeToFailure, Plant: { Nodes.Length: 1, Rules: [] } }
                && question.Plant.Nodes[0].Behaviour is { IsPlain: true, Ageing: null, Probability: 0 };
            if (!isSupported)
                return new Refusal(RefusalKind.OutsideScope);

            double rate = question.Plant.Nodes[0].Behaviour!.Rate;
            return new Func<Answer>(() => new Answer([Estimate.Exact(1 / rate)], Methods.ClosedForm));
        }
    }
}
