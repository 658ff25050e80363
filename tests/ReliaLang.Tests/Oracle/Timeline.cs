namespace ReliaLang.Tests.Oracle;

/// <summary>
/// Carries the chances of the states forward in time. On a mission, what loses the target leaves for good.
/// </summary>
internal sealed class Timeline(Chain chain, bool isMission, int hour, double[] chances)
{
    private const double FirstStepAfterRenewal = 1e-12;

    // The chance of many failures at once grows as a high power of time, which one long step cannot follow.
    private const double FewestSteps = 8;

    // The totals follow the states in one vector, so that they are integrated to the same order.
    private enum Total
    {
        DownTime,
        DegradedTime,
        SurvivedTime,
        Failures,
        Lost,
    }

    private double[] values = [.. chances, .. new double[Enum.GetValues<Total>().Length]];

    public double[] Chances => values[..chain.Count];
    public double DownTime => values[Slot(Total.DownTime)];
    public double DegradedTime => values[Slot(Total.DegradedTime)];
    public double SurvivedTime => values[Slot(Total.SurvivedTime)];
    public double Failures => values[Slot(Total.Failures)];
    public double Lost => values[Slot(Total.Lost)];
    public double Unavailability => Slope(Total.DownTime);
    public double Degraded => Slope(Total.DegradedTime);
    public double Frequency => Slope(Total.Failures);

    private Schedule Schedule => chain.Rules.Schedule;

    public static Timeline FromStart(Chain chain, bool isMission)
    {
        var timeline = new Timeline(chain, isMission, 0, chain.Start());
        timeline.ApplyDate();
        return timeline;
    }

    public Timeline AdvanceTo(int end)
    {
        while (hour < end)
        {
            var date = Schedule.NextDateAfter(hour);
            Integrate(Math.Min(date, end) - hour);
            hour = Math.Min(date, end);
            if (hour == date)
                ApplyDate();
        }
        return this;
    }

    private int Slot(Total total) => chain.Count + (int)total;

    private int Destination(Move move) => isMission && move.Loses ? Slot(Total.Lost) : move.To;

    private void ApplyDate()
    {
        double[] after = [.. new double[chain.Count], .. values[chain.Count..]];
        foreach (var move in chain.AtDate(hour))
        {
            after[Destination(move)] += values[move.From] * move.Size;
            after[Slot(Total.Failures)] += move.Fails ? values[move.From] * move.Size : 0;
        }
        values = after;
    }

    private void Integrate(int length)
    {
        var wear = Wear();
        var derivative = Derivative();
        var youngest = wear.Select(item => item.Age).DefaultIfEmpty(double.PositiveInfinity).Min();
        var fastestExit = chain
            .Between(Schedule.OutAt(hour))
            .GroupBy(move => move.From, move => move.WearingItem is null ? move.Size : 0)
            .Select(exits => exits.Sum())
            .DefaultIfEmpty(0)
            .Max();

        // A Weibull hazard may be infinite or not smooth at age 0. So a tiny first step takes its mean, and later ones
        // grow with the age.
        var elapsed = 0.0;
        if (youngest == 0)
        {
            elapsed = FirstStepAfterRenewal;
            var means = Hazards(wear, (life, age) =>
                (life.CumulativeHazard(age + elapsed) - life.CumulativeHazard(age)) / elapsed
            );
            values = MidpointExtrapolation.Step((_, now, slopes) => derivative(means, now, slopes), 0, values, elapsed);
        }

        double[] HazardsAfter(double time) => Hazards(wear, (life, age) => life.Hazard(age + time));
        while (elapsed < length)
        {
            double[] limits =
            [
                length - elapsed,
                length / FewestSteps,
                1 / (fastestExit + HazardsAfter(elapsed).Sum()),
                (youngest + elapsed) / 3,
            ];
            var step = limits.Min();
            values = MidpointExtrapolation.Step(
                (time, now, slopes) => derivative(HazardsAfter(time), now, slopes),
                elapsed,
                values,
                step
            );
            elapsed += step;
        }
    }

    private double Slope(Total total)
    {
        var slopes = new double[values.Length];
        Derivative()(Hazards(Wear(), (life, age) => life.Hazard(age)), values, slopes);
        return slopes[Slot(total)];
    }

    private List<(int Item, double Age)> Wear() =>
        [.. chain.Rules.WearingItems.Select(item => (item, (double)Schedule.AgeAt(item, hour)))];

    private double[] Hazards(List<(int Item, double Age)> wear, Func<Weibull, double, double> hazard)
    {
        var hazards = new double[chain.Rules.Parts.Count];
        foreach (var (item, age) in wear)
            hazards[item] = hazard(chain.Rules.Parts[item].Wear!, age);
        return hazards;
    }

    /// <summary>Kolmogorov's forward equations until the next date, given each item's Weibull hazard.</summary>
    private Action<double[], double[], double[]> Derivative()
    {
        var outItems = Schedule.OutAt(hour);
        Move[] moves = [.. chain.Between(outItems).Select(move => move with { To = Destination(move) })];
        bool[] down = [.. Enumerable.Range(0, chain.Count).Select(state => chain.IsDown(state, outItems))];
        bool[] degraded = [.. Enumerable.Range(0, chain.Count).Select(state => chain.IsDegraded(state, outItems))];
        return (hazards, now, slopes) =>
        {
            Array.Clear(slopes);
            double failing = 0,
                surviving = 0,
                whileDown = 0,
                whileDegraded = 0;
            foreach (var move in moves)
            {
                var flow = now[move.From] * move.Size * (move.WearingItem is { } item ? hazards[item] : 1);
                slopes[move.From] -= flow;
                slopes[move.To] += flow;
                failing += move.Fails ? flow : 0;
            }
            for (var state = 0; state < down.Length; state++)
            {
                surviving += now[state];
                whileDown += down[state] ? now[state] : 0;
                whileDegraded += degraded[state] ? now[state] : 0;
            }
            slopes[Slot(Total.Failures)] = failing;
            slopes[Slot(Total.SurvivedTime)] = surviving;
            slopes[Slot(Total.DownTime)] = whileDown;
            slopes[Slot(Total.DegradedTime)] = whileDegraded;
        };
    }
}
