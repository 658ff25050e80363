using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Draws what is failed at time 0. Each sample takes one of several biases, from none to even odds, so that a rare set
/// of any size is met. Its weight is that of their mixture, which the unbiased share keeps small.
/// </summary>
internal sealed class StartChooser : IChooser
{
    private const double UnbiasedShare = 0.4;

    private readonly RandomChooser random;

    /// <summary>For each bias, the least weight of any option.</summary>
    private readonly double[] floors;

    /// <summary>For each bias, its chance of the choices so far over their true chance.</summary>
    private readonly double[] favours;

    private int taken;

    /// <param name="events">How many items may be failed from the start; 0 for no bias.</param>
    public StartChooser(RandomChooser random, int events)
    {
        this.random = random;
        floors =
        [
            .. Enumerable.Range(0, events == 0 ? 0 : int.Log2(events) + 1).Select(level => Math.ScaleB(1, -level)),
        ];
        favours = new double[floors.Length];
    }

    public double LikelihoodRatio =>
        floors.Length == 0 ? 1 : 1 / (UnbiasedShare + (1 - UnbiasedShare) * favours.Average());

    public void Begin()
    {
        Array.Fill(favours, 1);
        double draw = floors.Length == 0 ? 0 : random.Uniform();
        taken = draw < UnbiasedShare ? -1 : (int)((draw - UnbiasedShare) / (1 - UnbiasedShare) * floors.Length);
    }

    public int Choose(ReadOnlySpan<double> weights, double total = 1)
    {
        random.Begin(taken < 0 ? Bias.None : new Bias(Least: floors[taken]));
        int option = random.Choose(weights, total);
        for (int bias = 0; bias < floors.Length; bias++)
        {
            double least = floors[bias] * total;
            double raisedTotal = 0;
            foreach (double weight in weights)
                raisedTotal += weight > 0 ? Math.Max(weight, least) : 0;
            favours[bias] *= Math.Max(weights[option], least) / raisedTotal * (total / weights[option]);
        }
        return option;
    }

    public int ChooseAmongAlike(ReadOnlySpan<double> probabilities) => random.ChooseAmongAlike(probabilities);
}
