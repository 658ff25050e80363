using ReliaLang.Engines;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>
/// Works out the probability of a tree of events for sample after sample, on diagrams that are built once.
/// </summary>
internal sealed class TreeSampler
{
    private readonly Evaluator evaluator;
    private readonly Structure structure;
    private readonly List<VaryingEvent> varying = [];

    private TreeSampler(Evaluator evaluator, Structure structure)
    {
        this.evaluator = evaluator;
        this.structure = structure;
    }

    /// <summary>
    /// Supports an expression that is one exact probability of events under no rule, where the draws reach it only
    /// through the probabilities of single events. Null for anything else.
    /// </summary>
    public static TreeSampler? For(SolvedMeasure measure, ExpressionSyntax expression, UncertainParams uncertain)
    {
        var call = measure.Call;
        var plant = measure.Plant;
        bool isOneProbability =
            call.At == expression.At
            && call.Name is "probability" or "unavailability"
            && measure.Result.Value is Quantity { HasError: false }
            && measure.Question
                is {
                    Method: MethodChoice.Any,
                    Query: (SteadyState or Instants or MeanOver) and { Subject: Metric.Unavailability }
                };
        bool hasOnlyEvents =
            plant.Rules.Length == 0
            && plant.Nodes.All(node => !node.IsLeaf || node.Behaviour is { CanFail: false, IsPlain: true });
        if (!isOneProbability || !hasOnlyEvents || call.Has("within") || !HasFixedLogic(call, uncertain))
            return null;

        var evaluator = call.Evaluator;
        var whole = Decomposition.Of(plant);
        var sampler = new TreeSampler(
            evaluator,
            evaluator.Planner.Context.Follow(whole, Purpose.Probabilities, 0).Value.Structure
        );
        var drawnByName = uncertain.Drawn.ToDictionary(drawn => (Binding.Symbol)drawn.Param);
        foreach (var (module, cluster) in whole.Clusters.Index())
        {
            int leaf = cluster.Leaves[0];
            sampler.Set(module, plant.Nodes[leaf].Behaviour!.Probability);
            var declared = ((DeclaredOrigin)measure.System.Expansion.Instances[leaf].Value.Origin).Symbol;
            if ((evaluator.Evaluate(declared).Trace.Params & uncertain.Mask).IsZero)
                continue;
            if (declared.Syntax is not { Kind: DeclarationKind.Event, Family: null, Value: { } formula })
                return null;

            var drawn = Uncapped(formula, evaluator.Model) is NameSyntax name
                ? drawnByName.GetValueOrDefault(evaluator.Model.Symbols[name])
                : null;
            sampler.varying.Add(new VaryingEvent(module, formula, drawn));
        }
        evaluator.Planner.Context.FastPathsTaken |= FastPath.SampledTree;
        return sampler;
    }

    /// <summary>
    /// Where each event's probability is just a draw, needs no values at all. False if not, or if a draw is too large.
    /// </summary>
    public bool TryDirectly(long firstSample, Span<double> results)
    {
        if (!varying.TrueForAll(each => each.Drawn?.Distribution is { Dimension.IsPlain: true }))
            return false;
        for (int index = 0; index < results.Length; index++)
        {
            Work.Check();
            foreach (var (module, _, drawn) in varying)
            {
                double chance = drawn!.Distribution!.Distribution.Quantile(drawn.Axis.At(firstSample + index));
                if (chance is not (>= 0 and <= 1))
                    return false;
                Set(module, chance);
            }
            results[index] = structure.Read(Reading.Down);
        }
        return true;
    }

    /// <summary>
    /// Under the params in force. Null if an event gets no plain probability, which the ordinary way then words.
    /// </summary>
    public Quantity? Evaluate()
    {
        foreach (var (module, formula, _) in varying)
        {
            if (
                evaluator.Expressions.Evaluate(formula, null)
                is not Quantity { Dimension.IsPlain: true, HasError: false, Number: >= 0 and <= 1 } chance
            )
                return null;
            Set(module, chance.Number);
        }
        return Quantity.Plain(structure.Read(Reading.Down));
    }

    /// <summary>
    /// Whether the outline of the call, which is all of it but the numbers of its items, reads no drawn param.
    /// </summary>
    private static bool HasFixedLogic(Arguments call, UncertainParams uncertain)
    {
        var evaluator = call.Evaluator;
        string[] arguments = ["x", "at", "from", "to"];
        var outline = evaluator.TracedIn(Mode.Outline, () =>
            ListValue.Of([.. arguments.Where(call.Has).Select(call.Formula)])
        );

        bool isKnown = outline.Value is ListValue and [GateValue or ComponentValue or CopyValue, ..];
        return isKnown
            && (outline.Trace.Params & uncertain.Mask).IsZero
            && !evaluator.Systems.Attachments.MayDependOn(uncertain.Mask);
    }

    /// <summary>A cap changes nothing in a draw that is a probability.</summary>
    private static ExpressionSyntax Uncapped(ExpressionSyntax formula, Binding.BoundModel model) =>
        formula is CallSyntax { Arguments: [var only] } call
        && model.Symbols[call.Function] is Builtin { Name: "capped" }
            ? only.Value
            : formula;

    private void Set(int module, double chance)
    {
        var readings = structure.ReadingsOf(module);
        readings[0] = 1 - chance;
        readings[1] = chance;
    }

    /// <param name="Drawn">The param, if the formula is just its name.</param>
    private sealed record VaryingEvent(int Module, ExpressionSyntax Formula, DrawnParam? Drawn);
}
