using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// For a history that may be biased: draws when the next activity that comes at a hazard fires, and which it is. Cause
/// 0 is all the constant rates together, and each later cause is the ageing of one item.
/// </summary>
internal sealed class FailureSampler
{
    public const int NoCause = -1;
    public const int ConstantRates = 0;

    /// <summary>Among more activities, an even share is too thin to find the failure that matters.</summary>
    public const int MostWeighedOneByOne = 24;

    // Among many, how a biased choice is shared out. The rest goes by the true hazards.
    private const double EvenShare = 0.25;
    private const double NeighbourShare = 0.4;

    private readonly RandomChooser chooser;
    private readonly Neighbours neighbours;
    private readonly double[] hazards;
    private readonly double[] exposures;
    private readonly List<int> near = [];

    /// <summary>Where ageing adds to the rates.</summary>
    private readonly (SumTree Hazards, SumTree Possible)? many;

    public FailureSampler(History history, RandomChooser chooser)
    {
        this.chooser = chooser;
        neighbours = new Neighbours(history.Dynamics);
        hazards = new double[history.Hazards.Rates.Weights.Length];
        exposures = new double[history.Hazards.Wears.Length + 1];
        if (hazards.Length > MostWeighedOneByOne && exposures.Length > 1)
            many = (new SumTree(hazards.Length), new SumTree(hazards.Length));
    }

    /// <summary>The cumulative hazard of all causes until a time, with the state as it is.</summary>
    public double Exposure(History history, double until)
    {
        double rate = history.Hazards.Rates.Total;
        exposures[ConstantRates] = rate == 0 ? 0 : rate * (until - history.Time);
        var wears = history.Hazards.Wears;
        for (int index = 0; index < wears.Length; index++)
            exposures[index + 1] = wears[index].Exposure(history.Time, until);
        return Precise.Sum(exposures);
    }

    /// <summary>The first event in the span of the latest <see cref="Exposure"/>, given that there is one.</summary>
    /// <param name="chance">That there is one.</param>
    public (int Cause, double After) Draw(History history, double chance, double span)
    {
        // With the exposures laid end to end, the first arrival picks the first cause in this order that strikes at
        // all. Later causes are then free to strike too, and perhaps sooner.
        var first = (Cause: NoCause, After: span);
        double level = Precise.MinusLogComplement(chooser.Uniform() * chance);
        int last = exposures.AsSpan().LastIndexOfAnyExcept(0);
        for (int cause = 0; cause <= last; cause++)
        {
            if (exposures[cause] == 0)
                continue;
            bool hasStruck = first.Cause != NoCause;
            if (hasStruck)
                level = chooser.Exponential();

            // Rounding must not let the last cause off when none has struck.
            if (level > exposures[cause] && (hasStruck || cause < last))
            {
                level -= exposures[cause];
                continue;
            }

            double after =
                cause == ConstantRates
                    ? level / history.Hazards.Rates.Total
                    : history.Hazards.Wears[cause - 1].TimeToReach(history.Time, level);
            if (!hasStruck || after < first.After)
                first = (cause, Math.Clamp(after, 0, span));
        }
        return first;
    }

    /// <summary>
    /// The activity that fires. Given the time, each does so in proportion to its hazard then, so the cause that was
    /// drawn is needed only where a hazard is no number.
    /// </summary>
    public int Pick(History history, int cause, Bias bias)
    {
        chooser.Begin(bias);
        var own = history.Hazards;

        // With one cause at work, there is nothing to choose.
        bool isOnlyCause = cause != ConstantRates && exposures.Length - exposures.AsSpan().Count(0.0) == 1;
        if (own.Wears.Length > 0 && !isOnlyCause && FindHazards(history, cause))
        {
            if (many is not var (all, possible))
                return chooser.Choose(hazards, Precise.Sum(hazards));
            for (int index = 0; index < hazards.Length; index++)
            {
                all.Set(index, hazards[index]);
                possible.Set(index, hazards[index] > 0 ? 1 : 0);
            }
            return PickAmongMany(all, possible, history.LatestFault);
        }

        if (cause != ConstantRates)
            return own.WearActivities[cause - 1];
        return own.Possible is null
            ? chooser.Choose(own.Rates.Weights, own.Rates.Total)
            : PickAmongMany(own.Rates, own.Possible, history.LatestFault);
    }

    /// <summary>
    /// Under a bias, it favours the items that back the latest failed one up, and then all items alike.
    /// </summary>
    private int PickAmongMany(SumTree all, SumTree possible, int latestFault)
    {
        var weights = all.Weights;
        bool isBiased = chooser.Bias != Bias.None;
        near.Clear();
        foreach (int activity in isBiased && latestFault >= 0 ? neighbours.Of(latestFault) : [])
        {
            if (weights[activity] > 0)
                near.Add(activity);
        }
        double evenShare = isBiased ? EvenShare : 0;
        double nearShare = near.Count > 0 ? NeighbourShare : 0;

        double way = chooser.Uniform();
        double draw = chooser.Uniform();
        int picked =
            way < nearShare
                ? near[(int)(draw * near.Count)]
                : (way < nearShare + evenShare ? possible : all).Find(draw);

        double chance = weights[picked] / all.Total;
        double asNeighbour = near.Contains(picked) ? nearShare / near.Count : 0;
        chooser.Note(chance, (1 - evenShare - nearShare) * chance + evenShare / possible.Total + asNeighbour);
        return picked;
    }

    private bool FindHazards(History history, int cause)
    {
        var own = history.Hazards;
        own.Rates.Weights.CopyTo(hazards);
        for (int index = 0; index < own.Wears.Length; index++)
        {
            double hazard = exposures[index + 1] == 0 ? 0 : own.Wears[index].Hazard(history.Time);
            if (!double.IsFinite(hazard) || (hazard == 0 && cause == index + 1))
                return false;
            hazards[own.WearActivities[index]] += hazard;
        }
        return true;
    }
}
