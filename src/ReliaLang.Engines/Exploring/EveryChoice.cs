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

    public void Begin(double weight)
    {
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
            // If every option underflows, the run goes on with any of them, and its weight of 0 discards it.
            path[length++].Taken = first == NoMore ? weights.IndexOfAnyExcept(0) : first;
        }

        ref var choice = ref path[depth++];
        if (depth == length)
            choice.Next = NextPossible(weights, scale, choice.Taken + 1);
        Weight = scale * weights[choice.Taken];
        return choice.Taken;
    }

    public int ChooseAmongAlike(ReadOnlySpan<double> probabilities) => Choose(probabilities);

    private static int NextPossible(ReadOnlySpan<double> weights, double scale, int from)
    {
        for (int option = from; option < weights.Length; option++)
        {
            if (scale * weights[option] > 0)
                return option;
        }
        return NoMore;
    }
}
