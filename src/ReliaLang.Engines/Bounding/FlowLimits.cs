using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Bounding;

/// <summary>The most rates at which a module can change its class, in any state.</summary>
/// <param name="Worsening">For a change that takes an output down.</param>
/// <param name="Any">For any other.</param>
internal sealed record FlowLimits(double Worsening, double Any)
{
    /// <summary>Supports constant rates, under rules that describe themselves. Null for anything else.</summary>
    public static FlowLimits? Of(Module module)
    {
        if (WorstCase.Of(module) is not { } worst)
            return null;

        double failures = 0;
        double repairs = 0;
        foreach (var (lump, group) in module.Lumps.Index())
        {
            failures += worst.FailureRate(lump);
            if (group.Chain is { Moves.Count: > 0 } chain)
                failures +=
                    worst.MostHazardFactor[lump]
                    * chain.Moves.GroupBy(move => move.From).Max(moves => moves.Sum(move => move.Rate));
            if (group.Behaviour.Repair is ExponentialDistribution repair)
                repairs += group.Count * repair.Rate;
            else if (group.Behaviour.Repair is not null)
                return null;
        }

        bool mayRepairHarm = module.Gates.Any(gate => !gate.Logic.IsCoherent);
        return new FlowLimits(mayRepairHarm ? failures + repairs : failures, failures + repairs);
    }
}
