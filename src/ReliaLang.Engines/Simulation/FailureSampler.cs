using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Draws when the next activity that comes at a hazard fires, and which it is. Cause 0 is all the constant rates
/// together, and each later cause is the ageing of one item.
/// </summary>
internal sealed class FailureSampler
{
    public const int NoCause = -1;

    private const int ConstantRates = 0;

    private readonly RandomChooser chooser;

    /// <summary>The activities that come at a hazard, by their indexes in the dynamics.</summary>
    private readonly int[] activities;
    private readonly double[] rates;
    private readonly double[] hazards;
    private readonly Wear[] wears;
    private readonly double[] exposures;
    private double constantRate;

    public FailureSampler(ModuleDynamics dynamics, RandomChooser chooser)
    {
        this.chooser = chooser;
        activities =
        [
            .. Enumerable
                .Range(0, dynamics.Activities.Length)
                .Where(index => dynamics.Activities[index].Duration is null),
        ];
        rates = new double[activities.Length];
        hazards = new double[activities.Length];

        var ageing = new List<Wear>();
        foreach (var (place, index) in activities.Index())
        {
            int item = dynamics.Activities[index].AgeingLump;
            if (item != Activity.NoAgeing)
                ageing.Add(new Wear(place, item, dynamics.State.Lumps[item].Behaviour.Ageing!));
        }
        wears = [.. ageing];
        exposures = new double[wears.Length + 1];
    }

    /// <summary>The cumulative hazard of all causes over a time, with the state as it is.</summary>
    public double Exposure(History history, double span)
    {
        var all = history.Dynamics.Activities;
        constantRate = 0;
        for (int place = 0; place < activities.Length; place++)
        {
            var activity = all[activities[place]];
            rates[place] = activity.Rate == 0 ? 0 : activity.Rate * activity.Intensity();
            constantRate += rates[place];
        }

        exposures[ConstantRates] = constantRate == 0 ? 0 : constantRate * span;
        for (int index = 0; index < wears.Length; index++)
        {
            var wear = wears[index];
            exposures[index + 1] = wear.Exposure(history, all[activities[wear.Place]].Intensity(), span);
        }
        return Precise.Sum(exposures);
    }

    /// <summary>The first event in the span of the latest <see cref="Exposure"/>, given that there is one.</summary>
    public (int Cause, double After) Draw(double total, double span)
    {
        // With the exposures laid end to end, the first arrival picks the first cause in this order that strikes at
        // all. Later causes are then free to strike too, and perhaps sooner.
        var first = (Cause: NoCause, After: span);
        double level = Precise.MinusLogComplement(chooser.Uniform() * Precise.OneMinusExp(total));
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

            double after = cause == ConstantRates ? level / constantRate : wears[cause - 1].TimeToReach(level);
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
        if (wears.Length > 0 && FindHazards(history, cause))
            return activities[chooser.Choose(hazards, Precise.Sum(hazards))];
        return activities[cause == ConstantRates ? chooser.Choose(rates, constantRate) : wears[cause - 1].Place];
    }

    private bool FindHazards(History history, int cause)
    {
        rates.CopyTo(hazards, 0);
        for (int index = 0; index < wears.Length; index++)
        {
            double hazard = exposures[index + 1] == 0 ? 0 : wears[index].Hazard(history);
            if (!double.IsFinite(hazard) || (hazard == 0 && cause == index + 1))
                return false;
            hazards[wears[index].Place] += hazard;
        }
        return true;
    }

    /// <summary>The ageing hazard of one item over the span of the latest exposure.</summary>
    /// <param name="place">Of its activity among those that come at a hazard.</param>
    private sealed class Wear(int place, int item, Distribution ageing)
    {
        private readonly double greatest = ageing.Greatest;
        private double age;
        private double speed;
        private double scale;
        private double gathered;

        public int Place => place;

        public double Exposure(History history, double intensity, double span)
        {
            if (intensity == 0)
                return 0;
            age = history.Ages[item];
            speed = history.AgeingSpeed(item);
            gathered = ageing.CumulativeHazard(age);

            // A spare's factor slows the clock of an item that ages only while it runs, and scales any other's hazard.
            scale = intensity / speed;
            if (double.IsPositiveInfinity(gathered + span))
                return double.PositiveInfinity;

            // A fixed life that ends along with a repair or a date ends first, whatever the rounding.
            double reached = age + speed * span;
            double end = history.Time + span;
            if (reached < greatest && Precise.Coincide(end, end + (greatest - reached)))
                reached = greatest;
            return Math.Max(0, scale * (ageing.CumulativeHazard(reached) - gathered));
        }

        public double TimeToReach(double exposure)
        {
            if (double.IsPositiveInfinity(gathered))
                return 0;
            return (ageing.InverseCumulativeHazard(gathered + exposure / scale) - age) / speed;
        }

        public double Hazard(History history) => scale * speed * ageing.Hazard(history.Ages[item]);
    }
}
