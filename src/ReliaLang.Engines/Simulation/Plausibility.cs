using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Simulation;

/// <summary>Holds simulated figures against bounds that are proven and cheap.</summary>
internal static class Plausibility
{
    /// <summary>A figure is contradicted if a bound lies this many half-widths beyond it.</summary>
    private const double Margin = 2;

    public static Estimate[] Check(SolverContext context, Question question, Estimate[] figures)
    {
        if (FromLastingFaults(context, question) is { } oneSided)
            figures = [.. figures.Zip(oneSided, Check)];
        if (question.Query is not Curve && context.ProvenFor(question) is { } bounds)
            figures = [.. figures.Zip(bounds, CheckOrReplace)];
        return figures;
    }

    /// <summary>Bounds that were too wide to answer may still be closer than the samples came.</summary>
    private static Estimate CheckOrReplace(Estimate figure, (double Least, double Most) bounds)
    {
        var proven = Estimate.Between(bounds.Least, bounds.Most) with
        {
            Caveat = new Caveat(CaveatKind.BoundsStayedApart),
        };
        return proven.Error < figure.Error ? proven : Check(figure, bounds);
    }

    private static Estimate Check(Estimate figure, (double Least, double Most) bounds)
    {
        double nearest = Math.Clamp(figure.Value, bounds.Least, bounds.Most);
        double miss = Math.Abs(nearest - figure.Value);
        if (figure.Caveat?.Kind == CaveatKind.NothingSeen || !(miss > Margin * figure.Error + 1e-6 * nearest))
            return figure;
        return figure with { Value = nearest, Error = miss, Caveat = new Caveat(CaveatKind.Contradicted) };
    }

    /// <summary>
    /// In coherent logic, a plant is no better than one in which only its events occur, and the failures that no rule
    /// holds back and nothing ever clears. Null where that says nothing.
    /// </summary>
    private static (double Least, double Most)[]? FromLastingFaults(SolverContext context, Question question)
    {
        var (plant, query) = question;
        bool isSupported =
            query is SteadyState { Beside: null } or Instants or MeanOver or MeanTimeToFailure
            && query.Subject is not (Metric.Frequency or Metric.Degraded)
            && plant.IsCoherent()
            && plant.IsOrdinary;
        if (!isSupported || BestCase(plant) is not { } best)
            return null;

        var offer = new ExactSolver(context) { TakesOnlySmallChains = true }.Consider(new Question(best, query));
        if (offer.IsBlocked)
            return null;
        bool isGood = query.Subject.ToReading() == Reading.Up;
        return Array.ConvertAll(offer.Value().Figures, figure => isGood ? (0, figure.Value) : (figure.Value, 1.0));
    }

    /// <summary>Null if nothing is left that can be down.</summary>
    private static Plant? BestCase(Plant plant)
    {
        var coupling = new Coupling(plant);
        bool IsLasting(int leaf) =>
            plant.Nodes[leaf].Behaviour is { IsPlain: true, Repair: null, AgesOnlyRunning: false }
            && coupling.RulesTouching(leaf).All(rule => rule.Rule is Standby or Stop && !rule.MayHoldBack(leaf));
        Node Best(int leaf) =>
            plant.Nodes[leaf].Chain is null ? InitialEvents.AtStart(plant.Nodes[leaf]) : Node.Of("", new Behaviour());

        var others = Enumerable
            .Range(0, plant.Nodes.Length)
            .Where(node => plant.Nodes[node].IsLeaf && !IsLasting(node));
        var best = plant.Keeping(placed => placed.Rule is CommonCause).Replacing(others, Best);
        return Array.Exists(best.Nodes, node => node.Behaviour is { CanFail: true } or { Probability: > 0 })
            ? best
            : null;
    }
}
