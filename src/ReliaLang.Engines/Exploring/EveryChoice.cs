using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Takes a piece of code through every way that its choices can go, one way for each run, like an odometer. The code
/// must ask the same questions whenever it has been given the same answers.
/// </summary>
internal sealed class EveryChoice : IChooser
{
    private const int NoMore = -1;

    private (int Taken, int Next)[] path = new (int, int)[8];
    private int length;
    private int depth;
    private double initialWeight;

    /// <summary>The weight given at the start, times the probability of the choices of this run.</summary>
    public double Weight { get; private set; }

    /// <summary>Ways that are no likelier than this share of the weight at the start are not taken.</summary>
    public double LeastShare { get; init; }

    /// <summary>The weight of those ways so far.</summary>
    public double Skipped { get; private set; }

    private double LeastWeight => LeastShare * initialWeight;

    public void Begin(double weight)
    {
        Skipped = 0;
        initialWeight = weight;
        Weight = weight;
        length = 0;
        depth = 0;
    }

    /// <summary>Prepares the next run; false if there is none.</summary>
    public bool Advance()
    {
        while (length > 0 && path[length - 1].Next == NoMore)
            length--;
        if (length == 0)
            return false;
        path[length - 1].Taken = path[length - 1].Next;
        Weight = initialWeight;
        depth = 0;
        return true;
    }

    public int Choose(ReadOnlySpan<double> weights, double total = 1)
    {
        double scale = Weight / total;
        if (depth == length)
        {
            if (length == path.Length)
                Array.Resize(ref path, 2 * length);
            int first = NextPossible(weights, scale, 0);
            if (LeastShare > 0)
                Skip(weights, scale);

            // If no option is left, the run goes on with any of them, and its weight of 0 discards it.
            path[length++].Taken = first == NoMore ? weights.IndexOfAnyExcept(0) : first;
        }

        ref var choice = ref path[depth++];
        if (depth == length)
            choice.Next = NextPossible(weights, scale, choice.Taken + 1);
        double weight = scale * weights[choice.Taken];
        Weight = weight > LeastWeight ? weight : 0;
        return choice.Taken;
    }

    public int ChooseAmongAlike(ReadOnlySpan<double> probabilities) => Choose(probabilities);

    private void Skip(ReadOnlySpan<double> weights, double scale)
    {
        foreach (double weight in weights)
        {
            if (scale * weight <= LeastWeight)
                Skipped += scale * weight;
        }
    }

    private int NextPossible(ReadOnlySpan<double> weights, double scale, int from)
    {
        for (int option = from; option < weights.Length; option++)
        {
            if (scale * weights[option] > LeastWeight)
                return option;
        }
        return NoMore;
    }
}
