using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Renewal;

/// <summary>An item that no chain can hold, because of its repair time or because repair makes it new.</summary>
internal sealed class RenewalItem
{
    /// <summary>A steeper onset would take too many panels to follow with all its digits.</summary>
    private const double SteepestShape = 6;

    private RenewalItem(Behaviour item, Kernel life, Kernel repair)
    {
        Equations = new RenewalEquations(life, repair, item.Detected);
        Detected = item.Detected;
        FailedAtStart = item.Probability;
        HasConstantRate = item.Ageing is null;
        LongestRepair = repair.TimeAt(40);
        Pace = 1 / life.TimeAt(0.7) + 1 / repair.TimeAt(0.7);
        Landmarks =
        [
            .. item.Repair!.Landmarks()
                .Concat(item.Life.Landmarks())
                .Union(Equations.Breaks.Select(time => new Landmark(time, 0))),
        ];
        Obstacle = new Refusal(
            item.Repair is ExponentialDistribution ? RefusalKind.RepairResetsAge : RefusalKind.RepairNotExponential
        );
    }

    public RenewalEquations Equations { get; }

    public double Detected { get; }

    public double FailedAtStart { get; }

    public bool HasConstantRate { get; }

    /// <summary>Hardly any repair takes longer.</summary>
    public double LongestRepair { get; }

    public double Pace { get; }

    public Landmark[] Landmarks { get; }

    /// <summary>Why there is no exact solution, where the equations cannot be solved.</summary>
    public Refusal Obstacle { get; }

    /// <summary>
    /// Supports a constant failure rate with a repair time that is not exponential; and a Weibull or gamma life of a
    /// moderate shape that any repair renews.
    /// </summary>
    public static bool Supports(Behaviour item) =>
        item is { IsPlain: true, CanFail: true, Repair: not null }
        && item.Ageing switch
        {
            null => item.Repair is not ExponentialDistribution,
            WeibullDistribution { Shape: >= 1 and <= SteepestShape } => item.RepairRenews,
            GammaDistribution { Shape: >= 1 and <= SteepestShape } => item.RepairRenews,
            _ => false,
        };

    /// <summary>Null if a density is too rough.</summary>
    public static RenewalItem? Of(Behaviour item)
    {
        const double Negligible = 1e-14;
        if (Kernel.Of(item.Repair!, Negligible) is not { } repair)
            return null;

        // The chance of being down must keep its digits from the first panel on, however small it is there.
        double earliest = item.Life.HazardSinceZero(repair.TimeAt(RenewalEquations.Sliver));
        double negligible = 1e-11 * Math.Min(earliest, RenewalEquations.Sliver);
        return negligible > 0 && Kernel.Of(item.Life, negligible) is { } life
            ? new RenewalItem(item, life, repair)
            : null;
    }
}
