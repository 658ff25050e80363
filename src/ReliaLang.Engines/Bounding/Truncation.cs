using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;

namespace ReliaLang.Engines.Bounding;

/// <summary>What solving a truncated chain has shown, in the units that guide its growth.</summary>
/// <param name="Times">For each state, the time spent in it.</param>
/// <param name="Escaped">The sum of those times, each times its state's rate of escape.</param>
internal sealed record Feedback(double[] Times, double Escaped)
{
    /// <summary>For a life, which grows as fewer escapes cut it short.</summary>
    public Feedback PerUnitOf(double total) =>
        total > 0 ? new(Array.ConvertAll(Times, time => time / total), Escaped / total) : this;
}

/// <summary>
/// A module's chain, grown round by round. Each round aims from how the escapes fell with the size so far, so that the
/// last and largest is seldom repeated.
/// </summary>
/// <param name="budget">The multiplications that solving one round may take.</param>
internal sealed class Truncation(Module module, Purpose purpose, Outlook outlook, int mostStates, double budget)
{
    private const double FirstThreshold = 1e-3;
    private const int MostFirstStates = 200;

    /// <summary>A round aims to grow the chain no more than this many times, and to leave the last this much.</summary>
    private const double MostGrowth = 12;

    /// <summary>A round that would add less than this share of states lowers its threshold further.</summary>
    private const double LeastGrowth = 0.1;

    /// <summary>Stands for a need that is not known, because one bound is still 0.</summary>
    private const double UnknownShrinkage = 1e-8;

    private readonly List<Round> rounds = [];
    private StateTable? states;
    private double threshold = FirstThreshold;

    public Module Module => module;

    public Purpose Purpose => purpose;

    public Outlook Outlook => outlook;

    /// <summary>Bounds the time that an escape takes to come back, if that is wanted.</summary>
    public RecoveryBound? Recovery { get; init; }

    /// <summary>A state to start from, in place of those of time 0.</summary>
    public ulong[]? Start { get; init; }

    /// <summary>That of the latest round.</summary>
    public TruncatedChain Chain { get; private set; } = null!;

    /// <summary>Whether a round could not take all the states that it wanted.</summary>
    public bool IsFull => states!.Count >= Capacity;

    private int Capacity => Math.Min(mostStates, StateTable.Capacity(states!.Width));

    /// <summary>The powers to which the states rise, and the threshold falls, as the escapes fall.</summary>
    private (double States, double Threshold) Slopes
    {
        get
        {
            if (rounds is not [_, .., _, var last])
                return (0.7, 1.6);

            // The states come in levels, so two rounds together say more than one.
            var before = rounds[Math.Max(1, rounds.Count - 3)];
            if (!(last.Escaped < before.Escaped && last.Escaped > 0))
                return (0.7, 1.6);
            double fall = Math.Log(before.Escaped / last.Escaped);
            double statesSlope = Math.Log((double)last.States / before.States) / fall;
            double thresholdSlope = Math.Log(before.Threshold / last.Threshold) / fall;
            return (Math.Clamp(statesSlope, 0.05, 3), Math.Clamp(thresholdSlope, 1, 3));
        }
    }

    /// <summary>Builds the first and smallest chain.</summary>
    public Refusal? Begin()
    {
        states = new StateTable(new StateVector(module).Bits);
        return Explore([], Math.Min(MostFirstStates, Capacity), busiest: 1);
    }

    /// <summary>Notes how the latest chain did. This must come before each <see cref="Grow"/>.</summary>
    public void Learn(Feedback feedback)
    {
        if (rounds.Count > 0 && rounds[^1].Threshold == threshold)
            rounds.RemoveAt(rounds.Count - 1);
        rounds.Add(new Round(threshold, Math.Max(1, Chain.States), feedback));
    }

    /// <summary>How many times larger the chain must be for its escapes to shrink by a factor.</summary>
    public double GrowthFor(double shrinkage) => Math.Pow(shrinkage > 0 ? shrinkage : UnknownShrinkage, -Slopes.States);

    /// <summary>Whether that would plainly take too many states, too much work or too much memory.</summary>
    public bool IsOutOfReach(double shrinkage, double affordableStates)
    {
        var usage = Chain.Usage;
        double used = Math.Max(
            Chain.States / Math.Min(affordableStates, Capacity),
            Math.Max(usage.Cost / budget, usage.Stored / Limits.StoredProbabilities)
        );

        // The states rise ever more slowly as the escapes fall, so a forecast from afar is far too high.
        double growth = Math.Pow(GrowthFor(shrinkage), 0.75);
        return IsFull || (used > 0.02 && used * growth > 1);
    }

    public Refusal? Grow(double shrinkage)
    {
        var (times, escaped) = rounds[^1].Feedback;
        var slopes = Slopes;
        double needed = GrowthFor(shrinkage);
        double growth = needed <= MostGrowth ? needed : Math.Clamp(needed / MostGrowth, 3, MostGrowth);
        double fall = Math.Pow(growth, 1 / slopes.States);

        // The first threshold was met by guessed times, so it says little about the escapes.
        double present = rounds.Count == 1 && escaped > 0 ? escaped / (3.0 * rounds[0].States) : threshold;
        threshold = Math.Min(present / Math.Pow(fall, slopes.Threshold), rounds.Count == 1 ? 1 : threshold / 1.5);

        double[] exits = Chain.Model.Usual.Constant.RowSums;
        double busiest = times.Select((time, state) => time * exits[state]).Append(1).Max();
        double most = Math.Min(Capacity, 4 * MostGrowth * states!.Count + 1000);
        return Explore(times, (int)most, busiest);
    }

    /// <param name="busiest">The greatest number of events in any state, by its time.</param>
    private Refusal? Explore(double[] times, int most, double busiest)
    {
        const double Least = 1e-305;
        int before = states!.Count;
        Cut NewCut() => new(Math.Max(threshold / (10 * busiest), Least), Recovery, Start);
        for (int attempt = 0; ; attempt++)
        {
            threshold = Math.Max(threshold, Least);
            double[] known = [.. times, .. new double[states.Count - times.Length]];
            var scout = new Scout(module, purpose, NewCut(), outlook, states, known)
            {
                Threshold = threshold,
                MostStates = most,
            };
            if (scout.Run() is { } met)
                return met;
            if (states.Count > (1 + LeastGrowth) * before || states.Count >= most || threshold == Least)
                break;

            // Ever larger steps, since nothing may be left to find.
            threshold /= Math.Pow(4, Math.Pow(2, attempt / 2));
        }

        var explorer = new Explorer(module, purpose, states, NewCut()) { Budget = budget };
        var model = explorer.Explore(outlook.Schedule, outlook.Dates);
        if (model.IsBlocked)
            return model.Obstacle;
        Chain = new TruncatedChain(model.Value, explorer.Recoveries, state => explorer.FieldsOf(state).Sum());
        bool isStuck = states.Count == before && rounds.Count > 0 && !Chain.IsWhole && threshold == Least;
        return isStuck ? new Refusal(RefusalKind.RatesTooFarApart) : null;
    }

    private sealed record Round(double Threshold, int States, Feedback Feedback)
    {
        public double Escaped => Feedback.Escaped;
    }
}
