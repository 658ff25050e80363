using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Bounding;

/// <summary>
/// Follows probability through a truncated chain from homes, where no repair is outstanding, until it is home again or
/// in a sink. Each step only moves probability on, so the times found are lower bounds whenever it stops, and what is
/// still under way then counts as escaped.
/// </summary>
internal sealed class Cycles
{
    /// <summary>It stops once what is under way is this share of what has escaped.</summary>
    private const double Unfinished = 0.02;

    /// <summary>Or this share of all that is down or lost, where hardly anything escapes.</summary>
    private const double Negligible = 1e-10;

    /// <summary>A chain that comes home so seldom gets wide bounds.</summary>
    private const int MostSweeps = 5_000;

    private readonly TruncatedChain chain;
    private readonly SparseMatrix rates;
    private readonly double[] exits;
    private readonly int states;

    /// <summary>
    /// For each state, what probability that is under way there counts for; 0 where it has come to rest.
    /// </summary>
    private readonly double[] weights;

    /// <summary>For each state, what a unit of time there adds to the escapes, by those weights.</summary>
    private readonly double[] escapes;

    /// <param name="weighsTime">Whether an escape counts by the time that it takes to come back, and not as 1.</param>
    public Cycles(TruncatedChain chain, bool weighsTime)
    {
        this.chain = chain;
        rates = chain.Model.Usual.Constant;
        exits = rates.RowSums;
        states = chain.States;
        Times = new double[states];
        Arrivals = new double[rates.Size];
        weights = new double[states];
        escapes = new double[states];
        for (int state = 0; state < states; state++)
        {
            var (time, afterEscape) = chain.Recoveries[state];
            weights[state] = weighsTime ? time : Math.Sign(time);
            escapes[state] = weighsTime ? afterEscape : RateOfEscape(state);
        }
    }

    /// <summary>For each state, the time spent in it.</summary>
    public double[] Times { get; }

    /// <summary>The probability that has come to rest in each home and sink, or is still under way elsewhere.</summary>
    public double[] Arrivals { get; }

    /// <summary>A state's part in all that is not accounted for, by the weights.</summary>
    public double Unaccounted(int state) => Times[state] * escapes[state] + Arrivals[state] * weights[state];

    public void Clear()
    {
        Array.Clear(Times);
        Array.Clear(Arrivals);
    }

    /// <summary>Sends some probability off from a home.</summary>
    public void Leave(int home, double probability)
    {
        if (exits[home] > 0)
            Push(home, probability);
        else
            Times[home] = probability;
    }

    /// <param name="scale">The size of the smallest result, so far.</param>
    public void Run(Func<double> scale)
    {
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            Work.Check();
            double escaped = 0;
            double underWay = 0;
            for (int state = 0; state < states; state++)
            {
                escaped += Times[state] * escapes[state];
                underWay += Arrivals[state] * weights[state];
            }
            if (underWay <= Unfinished * escaped || underWay < 1e-305 || underWay <= Negligible * scale())
                return;

            // Failures mostly lead to later states, and repairs to earlier ones.
            double least = Unfinished / 2 * escaped / states;
            long cost = 4L * states;
            for (int state = 0; state < states; state++)
                cost += PushOn(state, least);
            for (int state = states - 1; state >= 0; state--)
                cost += PushOn(state, least);
            chain.Usage.Spend(2 * cost);
        }
    }

    private double RateOfEscape(int state)
    {
        int last = rates.RowStart[state + 1] - 1;
        return last >= rates.RowStart[state] && rates.Columns[last] == chain.EscapedState ? rates.Values[last] : 0;
    }

    /// <returns>The multiplications that it took.</returns>
    private int PushOn(int state, double least)
    {
        double probability = Arrivals[state];
        if (!(probability * weights[state] > least))
            return 0;
        Arrivals[state] = 0;
        return Push(state, probability);
    }

    private int Push(int state, double probability)
    {
        double time = probability / exits[state];
        Times[state] += time;
        double[] arrivals = Arrivals;
        var entries = rates.RowStart[state]..rates.RowStart[state + 1];
        ReadOnlySpan<int> targets = rates.Columns.AsSpan(entries);
        ReadOnlySpan<double> values = rates.Values.AsSpan(entries);
        for (int entry = 0; entry < targets.Length; entry++)
            arrivals[targets[entry]] += time * values[entry];
        return targets.Length;
    }
}
