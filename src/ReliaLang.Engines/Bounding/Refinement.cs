namespace ReliaLang.Engines.Bounding;

/// <summary>Grows the truncated chains of a plant until its bounds are close enough, or cannot become so.</summary>
internal sealed class Refinement(BoundedPlant plant)
{
    /// <summary>A round aims this far inside the target, since one that just misses must be done again.</summary>
    private const double Overshoot = 0.6;

    private double[] shares = [];
    private bool isStuck;

    /// <summary>Those of the latest round that could be solved; null if none could.</summary>
    public BoundedFigures? Figures { get; private set; }

    /// <summary>Hears the bounds of every round, however far apart.</summary>
    public Action<BoundedFigures>? OnRound { get; init; }

    public bool IsExact => Figures is { Gap: < Bracket.ExactGap };

    /// <summary>Whether the bounds have come within a share of the figure, on each side.</summary>
    /// <param name="affordableStates">It gives up where a chain would need more.</param>
    public bool Reach(double precision, double affordableStates) =>
        Reach(figures => figures.PlainGap, 2 * precision, affordableStates);

    /// <summary>Whether the bounds have come close enough to count as exact.</summary>
    public bool ReachExact(double affordableStates) =>
        Reach(figures => figures.Gap, Bracket.ExactGap, affordableStates);

    private bool Reach(Func<BoundedFigures, double> gapOf, double target, double affordableStates)
    {
        if (Figures is null && !isStuck)
            TakeRound([]);
        while (Figures is not null && !(gapOf(Figures) < target))
        {
            var growing = isStuck ? [] : Shrinkages(Overshoot * target / gapOf(Figures));
            if (
                growing.Count == 0
                || growing.Exists(each => each.Part.Truncation.IsOutOfReach(each.By, affordableStates))
            )
                return false;
            TakeRound(growing);
        }
        return Figures is not null;
    }

    /// <summary>
    /// The parts that must grow for the gap to shrink by a factor, each to an equal share of what is left.
    /// </summary>
    private List<(BoundedPart Part, double By)> Shrinkages(double factor) =>
        [
            .. plant
                .Parts.Select((part, index) => (Part: part, By: factor / (shares[index] * shares.Length)))
                .Where(each => !(each.By >= 1) && !each.Part.Chain.IsWhole),
        ];

    private void TakeRound(List<(BoundedPart Part, double By)> growing)
    {
        try
        {
            isStuck = growing.Exists(each => each.Part.Grow(each.By) is not null);
            if (isStuck)
                return;
            (Figures, shares) = plant.Solve();
            OnRound?.Invoke(Figures);
        }
        catch (RefusalException)
        {
            // What a round costs shows only as it is solved. One that passes a limit leaves the earlier bounds
            // standing.
            isStuck = true;
        }
    }
}
