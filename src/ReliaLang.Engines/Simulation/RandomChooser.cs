using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>Which unlikely options are drawn more often than they should be.</summary>
/// <param name="Least">The least chance of any possible option.</param>
/// <param name="ShareOfEven">The same, as a share of what each would get if all were equally likely.</param>
internal readonly record struct Bias(double Least = 0, double ShareOfEven = 0)
{
    public static Bias None => default;

    /// <summary>For what fails, since the rarest cause may do the most harm.</summary>
    public static Bias Balanced => new(ShareOfEven: 0.6);

    /// <summary>For what follows a failure, such as a spare that does not start.</summary>
    public static Bias Reactions => new(Least: 0.1);
}

/// <summary>Draws choices at random, and keeps the weight that makes up for any bias.</summary>
internal sealed class RandomChooser : IChooser
{
    private RandomStream random;

    public Bias Bias { get; set; }

    /// <summary>
    /// The true chance of the choices since <see cref="Begin"/>, over the chance with which they were drawn.
    /// </summary>
    public double LikelihoodRatio { get; private set; }

    /// <summary>The true chance of the choices since <see cref="Begin"/>.</summary>
    public double Chance { get; private set; }

    public void Seed(RandomStream stream) => random = stream;

    public double Uniform() => random.Next();

    public double Exponential() => -Math.Log(random.Next());

    public void Begin(Bias bias)
    {
        Bias = bias;
        LikelihoodRatio = 1;
        Chance = 1;
    }

    public int Choose(ReadOnlySpan<double> weights, double total = 1)
    {
        if (Bias == Bias.None)
        {
            int plain = Draw(weights, total, least: 0);
            Chance *= weights[plain] / total;
            return plain;
        }

        int possible = weights.Length - weights.Count(0.0);
        double least = total * Math.Max(Bias.Least, Bias.ShareOfEven / possible);
        double raisedTotal = 0;
        foreach (double weight in weights)
            raisedTotal += weight > 0 ? Math.Max(weight, least) : 0;

        int option = Draw(weights, raisedTotal, least);
        Chance *= weights[option] / total;
        LikelihoodRatio *= weights[option] / Math.Max(weights[option], least) * (raisedTotal / total);
        return option;
    }

    /// <summary>Takes in a choice that was drawn elsewhere.</summary>
    public void Note(double trueChance, double drawnChance)
    {
        Chance *= trueChance;
        LikelihoodRatio *= trueChance / drawnChance;
    }

    public int ChooseAmongAlike(ReadOnlySpan<double> probabilities) => Draw(probabilities, 1, least: 0);

    private int Draw(ReadOnlySpan<double> weights, double total, double least)
    {
        double left = random.Next() * total;
        int drawn = 0;
        for (int option = 0; option < weights.Length && left >= 0; option++)
        {
            if (weights[option] == 0)
                continue;
            drawn = option;
            left -= Math.Max(weights[option], least);
        }
        return drawn;
    }
}
