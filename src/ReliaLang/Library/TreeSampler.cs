using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Works out the probability of a tree of events for sample after sample, on decision diagrams that are built once.</summary>
internal sealed class TreeSampler
{
    private readonly Evaluator evaluator;
    private readonly Structure structure;
    private readonly double[] readings;

    /// <summary>The events that vary: their part, and either the draw that is their probability or its formula.</summary>
    private readonly List<(int Part, int Draw, ExpressionSyntax Formula)> varying = [];

    private TreeSampler(Evaluator evaluator, Course course) =>
        (this.evaluator, structure, readings) = (
            evaluator,
            course.Structure,
            [
                .. course.Whole.Clusters.SelectMany(cluster =>
                    course.Whole.Plant.Nodes[cluster.Leaves[0]].Behaviour!.Probability is var chance
                        ? (double[])[1 - chance, chance]
                        : []
                ),
            ]
        );

    /// <summary>Null unless the expression is one probability of independent events, and the draws reach it only through their probabilities.</summary>
    public static TreeSampler? For(SolvedMeasure measure, ExpressionSyntax expression, List<DeclarationSymbol> drawn)
    {
        var (call, plant, model) = (measure.Call, measure.Plant, measure.Call.Evaluator.Model);
        if (
            call.Name is not ("probability" or "unavailability")
            || call.At != expression.At
            || call.Has("within")
            || call.Has("method")
            || call.Scope is not null
            || measure.Result.Value is Quantity { Error: > 0 }
            || plant is not { Plans: [], Groups: [] }
        )
            return null;
        if (
            !Array.TrueForAll(plant.Nodes, node =>
                node.Rules is null && (!node.IsLeaf || node.Behaviour is { CanFail: false })
            )
        )
            return null;
        var logic = Dependencies.Reach(model.Named(expression.At), symbol =>
            symbol.Syntax is not { Kind: DeclarationKind.Event, Family: null }
        );
        if (
            logic.Overlaps(drawn)
            || model.Declarations.Any(symbol => symbol.Kind is DeclarationKind.Maintenance or DeclarationKind.Ccf)
        )
            return null;

        var (whole, instances) = (Decomposition.Of(plant), PlantCompiler.Expand(call.Get<SystemValue>("x")).Instances);
        var sampler = new TreeSampler(
            call.Evaluator,
            call.Evaluator.Systems.Analyst.Follow(whole, Purpose.Probabilities, 0)
        );
        var (events, places) = (
            logic.Where(symbol => symbol.Kind == DeclarationKind.Event).ToDictionary(symbol => symbol.Syntax.Head),
            drawn.Index().ToDictionary(each => (Symbol)each.Item, each => each.Index)
        );
        foreach (var (part, cluster) in whole.Clusters.Index())
        {
            if (
                events.GetValueOrDefault(instances[cluster.Leaves[0]].Value.At)
                    is not { Syntax.Value: { } formula } declared
                || !Dependencies.Reach(declared.Uses).Any(places.ContainsKey)
            )
                continue;
            sampler.varying.Add(
                (part, formula is NameSyntax name ? places.GetValueOrDefault(model.Symbols[name], -1) : -1, formula)
            );
        }
        return sampler;
    }

    /// <summary>Where each event's probability is just a draw, needs no values at all. False if that is not so, or a draw is no probability.</summary>
    public bool EvaluateDirectly(long firstSample, Span<double> results, Func<int, long, double> draw)
    {
        if (!varying.TrueForAll(each => each.Draw >= 0))
            return false;
        for (int index = 0; index < results.Length; index++)
        {
            Engines.Work.Check();
            foreach (var (part, param, _) in varying)
            {
                if (draw(param, firstSample + index) is not (>= 0 and <= 1 and var chance))
                    return false;
                (readings[2 * part], readings[2 * part + 1]) = (1 - chance, chance);
            }
            structure.Update(readings);
            results[index] = structure.Down;
        }
        return true;
    }

    /// <summary>Null if a draw gives an event no probability. The ordinary evaluation then says what is wrong.</summary>
    public double? Evaluate((DeclarationSymbol Param, Value Value)[] draws)
    {
        Value SetAll()
        {
            foreach (var (part, draw, formula) in varying)
            {
                if (
                    (draw >= 0 ? draws[draw].Value : evaluator.Expressions.Evaluate(formula, null))
                    is not Quantity { Dimension.IsPlain: true, Number: >= 0 and <= 1 and var chance }
                )
                    return Unknown.Value;
                (readings[2 * part], readings[2 * part + 1]) = (1 - chance, chance);
            }
            return BooleanValue.True;
        }

        if (evaluator.With(draws, SetAll) is Unknown)
            return null;
        structure.Update(readings);
        return structure.Down;
    }
}
