using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>One call of a measure, with the plant that it takes in.</summary>
internal sealed class Question(Arguments call, Plant plant)
{
    private static readonly Parameter Subject = new("x", ParameterType.System, "What is measured.");
    private static readonly Parameter Within = Parameter.Named(
        "within",
        ParameterType.System,
        "A larger block whose standby, crews and stop rules apply."
    );

    private static readonly Parameter[] Steering =
    [
        Parameter.Named(
            "method",
            ParameterType.Word("exact", "simulation"),
            "Forces one way. By default, a module is simulated only if no exact method applies."
        ),
        Parameter.Named(
            "samples",
            ParameterType.Whole(2),
            "How many histories to simulate; by default, until the interval is within 1 %."
        ),
        Parameter.Named("seed", ParameterType.Count, "Of the random numbers; 1 by default."),
    ];

    public Arguments Call { get; } = call;

    public Plant Plant { get; } = plant;

    public Analyst Analyst => Call.Evaluator.Systems.Analyst;

    /// <summary>Declares a measure. During a check it gives what <paramref name="check"/> does, and is not solved.</summary>
    /// <param name="simulate">Takes over where <paramref name="solveExactly"/> finds no method.</param>
    public static Builtin Measure(
        string name,
        string description,
        Parameter[] parameters,
        Func<Question, Value> check,
        Func<Question, Value> solveExactly,
        Func<SimulatedAnswers, Value>? simulate = null
    ) => new(name, description, [Subject, .. parameters, Within, .. simulate is null ? [] : Steering], call =>
        {
            Value Solve(Question question) =>
                simulate is null ? solveExactly(question) : question.SolveOrSimulate(solveExactly, simulate);
            if (call.Number("samples", 0) > Engines.Limits.Samples)
                throw ModelException.PastLimit(
                    "the number of samples",
                    Engines.Limits.Samples,
                    "take fewer",
                    call.Place("samples")
                );
            if (
                call.Evaluator.Systems.PlantOf(
                    call.Get<SystemValue>("x"),
                    call.Has("within") ? call.Get<SystemValue>("within") : null,
                    call.At
                )
                is not { } plant
            )
                return Unknown.Value;
            var question = new Question(call, plant);
            var pending = check(question);
            if (!call.Evaluator.MaySolve())
                return pending;
            if (call.Evaluator.Systems.OnSolved is not { } listener)
                return Solve(question);
            var solved = call.Evaluator.Traced(() => Solve(question));
            call.Evaluator.Note(solved.Trace);
            listener(new SolvedMeasure(call, plant, solved, other => Solve(new Question(call, other))));
            return solved.Value;
        }) { IsMeasure = true };

    public Quantity Result(Answer answer, Dimension dimension)
    {
        if (double.IsNaN(answer.Value))
            throw new Engines.RefusalException(Engines.RefusalKind.RatesTooFarApart);
        Call.Evaluator.Note(answer.Methods == Engines.Methods.None ? Engines.Methods.ClosedForm : answer.Methods);
        return new Quantity(answer.Value, dimension);
    }

    public Quantity Result(Course course, double value, Dimension dimension) =>
        Result(new Answer(value, course.Methods), dimension);

    /// <summary>A probability or, if the diagram is too large, the middle of its bounds with half their distance as the error.</summary>
    public Quantity ResultOrBounds(Course course, Func<double> probability, Dimension dimension)
    {
        if (course.Structure.IsExact)
            return Result(course, probability(), dimension);
        if (Call.Text("method") == "exact")
            throw Engines.Diagrams.NodeTable.TooLarge();
        double Bound(Side side)
        {
            course.Structure.Side = side;
            return probability();
        }

        var (least, most) = (Bound(Side.Lower), Bound(Side.Upper));
        Call.Evaluator.Note(course.Methods | Engines.Methods.Bounds);
        Call.Evaluator.Report(
            DiagnosticKind.OnlyBounds,
            Call.At,
            $"this tree is too large for an exact value, which is proven to lie between {Wording.Number(least * (1 - 1e-5))} and {Wording.Number(Math.Min(1, most * (1 + 1e-5)))}",
            "the result is the middle of the two; if they are too far apart, try 'method: simulation'"
        );
        return Quantity.Of((least + most) / 2, dimension, (most - least) / 2, Engines.IntervalKind.Bound);
    }

    /// <summary>Refuses to ask for a steady state that the plant does not have, and warns of one that is unlikely to be meant.</summary>
    /// <param name="instead">What to ask for.</param>
    public void CheckSteadyState(string instead)
    {
        bool isPlain =
            Plant.Plans.Length == 0
            && Plant.Nodes.All(node =>
                node.Behaviour is null or { CanFail: false } or { Ageing: null, Repair: not null, Detected: 1 }
            );
        if (isPlain)
            return;

        var whole = new Decomposition(Plant, []);
        var items = whole.Leaves.Select(leaf => Plant.Nodes[leaf]).ToList();
        string? cause =
            whole.Plans.FirstOrDefault() is { } plan ? $"the maintenance '{plan.Name}' makes it rise and fall for ever"
            : items.Find(item =>
                item.Behaviour is { Ageing: not null } and ({ Repair: null } or { RepairRenews: false })
            )
                is { } ageing
                ? $"'{ageing.Name}' ages, and no repair resets its age"
            : null;
        if (cause is not null)
            throw new ModelException(
                DiagnosticKind.NoSteadyState,
                $"'{Call["x"]}' has no steady state, because {cause}",
                instead
            );
        if (
            items.Find(item => item.Behaviour is { CanFail: true } and ({ Repair: null } or { Detected: < 1 })) is
            { } doomed
        )
        {
            Call.Evaluator.Report(
                DiagnosticKind.Doubtful,
                Call.At,
                $"in the steady state '{doomed.Name}' is certainly failed, because {(doomed.Behaviour!.Repair is null ? "it has no repair" : "nothing finds its hidden failures")}",
                instead
            );
        }
    }

    private Value SolveOrSimulate(Func<Question, Value> solve, Func<SimulatedAnswers, Value> simulate)
    {
        try
        {
            if (Call.Text("method") != "simulation" || Plant.LeavesUnder(Plant.Target).Count == 0)
                return solve(this);
        }
        catch (Engines.RefusalException refusal)
            when (refusal.Refusal.Kind <= Engines.RefusalKind.TooManyStates && Call.Text("method") != "exact")
        {
            if (refusal.Refusal.Kind == Engines.RefusalKind.TooManyStates)
                Call.Evaluator.Note(Engines.Methods.TooManyStates);
        }
        return simulate(new SimulatedAnswers(this));
    }
}
