using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Plants;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>A result as it would be with one thing different.</summary>
internal sealed record WhatIf(string Subject, string Change, Value? Result);

/// <summary>How one report or requirement came about, in one scenario.</summary>
internal sealed class Explanation
{
    public const int MostMeasures = 4,
        MostTried = 40;

    private readonly Evaluator evaluator;

    /// <summary>The session must be fresh, and in its scenario, so that every measure is solved anew.</summary>
    public Explanation(Session session, DeclarationSymbol subject)
    {
        (evaluator, Subject) = (session.Evaluator, subject);
        var touched = new HashSet<string>();
        evaluator.Systems.OnSolved = measure =>
        {
            touched.UnionWith(
                measure
                    .Plant.Plans.Select(plan => plan.Name)
                    .Concat(measure.Plant.Groups.Select(group => group.Name.Split('.')[^1]))
                    .Select(name => name.Split('[')[0])
            );
            int place = Measures.FindIndex(known => known.First.Call.At == measure.Call.At);
            if (place < 0)
                Measures.Add((measure, 1));
            else
                Measures[place] = (Measures[place].First, Measures[place].Times + 1);
        };
        Result = evaluator.Evaluate(subject);
        evaluator.Systems.OnSolved = null;
        var unnamed = session.Model.Declarations.Where(symbol =>
            symbol.Kind is DeclarationKind.Maintenance or DeclarationKind.Ccf && touched.Contains(symbol.Name)
        );
        Inputs = [.. Dependencies.Reach([.. subject.Uses, .. unnamed]).OrderBy(symbol => symbol.Order)];
    }

    public DeclarationSymbol Subject { get; }

    public Evaluated Result { get; }

    public List<DeclarationSymbol> Inputs { get; }

    /// <summary>Each measure as it was first solved, and how often a sweep or a search solved it.</summary>
    public List<(SolvedMeasure First, int Times)> Measures { get; } = [];

    /// <summary>The figure of a result that has one: itself, or what a requirement compares.</summary>
    public static Value Shown(Value value) =>
        value is Verdict verdict ? verdict.Compared?.Left ?? verdict.Outcome : value;

    public Value ValueOf(DeclarationSymbol input) => evaluator.Evaluate(input).Value;

    /// <summary>The result with each numeric param 1 % higher or, where only a whole number will do, 1 higher or lower.</summary>
    public IEnumerable<WhatIf> Sensitivities() =>
        Inputs
            .Where(symbol => symbol.Kind == DeclarationKind.Param && !(Result.Trace.Params & symbol.Bit).IsZero)
            .Take(MostTried)
            .Select(param =>
            {
                (string Words, Value Value)[] tries = ValueOf(param) switch
                {
                    // A small step would part its dates from those of other plans and from the end of the span, which outweighs the trend.
                    Quantity { Number: not 0 } old when old.Dimension == Dimension.Time && SetsDates(param) =>
                    [
                        ("doubled", Quantity.Hours(2 * old.Number)),
                        ("halved", Quantity.Hours(old.Number / 2)),
                    ],
                    Quantity { Number: not 0 } old =>
                    [
                        ("+1 %", new Quantity(old.Number * 1.01, old.Dimension)),
                        .. old.Dimension.IsPlain && double.IsInteger(old.Number)
                            ? (List<(string, Value)>)
                                [("+1", Quantity.Plain(old.Number + 1)), ("-1", Quantity.Plain(old.Number - 1))]
                            : [],
                        ("-1 %", new Quantity(old.Number * 0.99, old.Dimension)),
                    ],
                    BooleanValue old => [($"to {BooleanValue.Of(!old.IsTrue)}", BooleanValue.Of(!old.IsTrue))],
                    _ => [],
                };
                return tries
                    .Select(each => new WhatIf(
                        param.Name,
                        each.Words,
                        Trying(() => evaluator.With([(param, each.Value)], () => evaluator.ValueOf(Subject)))
                    ))
                    .FirstOrDefault(each => each.Result is not null, new WhatIf(param.Name, "", null));
            });

    /// <summary>A measure as it would be if one item, or all the copies of one, never failed; and without each common cause.</summary>
    public List<WhatIf> Contributors(SolvedMeasure measure)
    {
        var plant = measure.Plant;
        var instances = PlantCompiler
            .Expand(measure.Call.Get<SystemValue>(measure.Call.Has("within") ? "within" : "x"))
            .Instances;
        var suspects = instances
            .Index()
            .Where(each => each.Item.Value is not GateValue)
            .GroupBy(each => each.Item.Value, each => each.Index)
            .ToList();
        if (suspects.Count > MostTried)
            suspects =
            [
                .. Likeliest(plant, measure).Select(node => suspects.Find(copies => copies.Contains(node))!).Distinct(),
            ];
        var perfect = new Node(NodeKind.Item, "", []) { Behaviour = new Behaviour { AlwaysStarts = true } };
        return
        [
            .. suspects.Select(copies =>
                copies.ToHashSet() is var nodes
                    ? new WhatIf(
                        $"{copies.Key}" + (nodes.Count > 1 ? $" ({nodes.Count} copies)" : ""),
                        "never fails",
                        Trying(() =>
                            measure.SolveFor(
                                plant with
                                {
                                    Nodes =
                                    [
                                        .. plant.Nodes.Select(
                                            (node, index) =>
                                                nodes.Contains(index) ? perfect with { Name = node.Name } : node
                                        ),
                                    ],
                                    Groups =
                                    [
                                        .. plant
                                            .Groups.Select(group =>
                                                group with
                                                {
                                                    Items = [.. group.Items.Except(nodes)],
                                                }
                                            )
                                            .Where(group => group.Items.Length > 0),
                                    ],
                                }
                            )
                        )
                    )
                    : null!
            ),
            .. plant
                .Groups.Take(MostTried)
                .Select(group => new WhatIf(
                    group.Name,
                    "has no common cause",
                    Trying(() => measure.SolveFor(plant with { Groups = [.. plant.Groups.Except([group])] }))
                )),
        ];
    }

    private bool SetsDates(DeclarationSymbol param) =>
        Dependencies
            .Reach(
                Inputs
                    .Where(symbol => symbol.Kind == DeclarationKind.Maintenance)
                    .SelectMany(plan => plan.Syntax.Body!.Entries)
                    .Where(entry => entry.Label!.Text is "every" or "first")
                    .SelectMany(entry => evaluator.Model.Named(entry.Value.At))
            )
            .Contains(param);

    /// <summary>Where there are too many to try each, those that importance ranks first at the measure's time.</summary>
    private IEnumerable<int> Likeliest(Plant plant, SolvedMeasure measure)
    {
        double? time =
            measure.Call.Has("at") ? measure.Call.Horizon
            : measure.Call.Has("to") ? measure.Call.Number("to") * (1 - 1e-9)
            : null;
        try
        {
            if (time is null && plant.Plans.Length > 0)
                return [];
            return
            [
                .. new Engines.Measures.Causes(evaluator.Systems.Analyst, plant with { Groups = [] }, time)
                    .Importances()
                    .Events.OrderByDescending(each => each.Probability * each.Top.Difference)
                    .Take(10)
                    .Select(each => each.Leaf),
            ];
        }
        catch (RefusalException)
        {
            return [];
        }
    }

    /// <summary>Evaluates something that may well be refused, and keeps its messages out of the model's.</summary>
    private Value? Trying(Func<Value> evaluate)
    {
        var kept = evaluator.Diagnostics;
        evaluator.Diagnostics = new DiagnosticBag();
        try
        {
            return
                evaluator.Traced(() => evaluator.Guarded(Subject.Syntax.Head, evaluate)).Value
                    is not Unknown
                        and var value
                ? Shown(value)
                : null;
        }
        finally
        {
            evaluator.Diagnostics = kept;
        }
    }
}
