using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>One step as a power series in its share s: the raw readings are exp(−Events × s) × Σ Terms[k] × s^k.</summary>
internal sealed record SeriesStep(double Length, double Events, double[] Terms, double[] End);

/// <summary>
/// Uniformization for time-varying rates. With polynomial hazards the distribution has a power series whose terms
/// follow from a recurrence. It is summed until every state has settled, so a state that takes ten failures to reach
/// is as exact as the first; a method of fixed order would get it wrong.
/// </summary>
internal sealed class SeriesStepper(Generator generator, ClockHazards hazards)
{
    private const double MostEvents = 40;
    private const int MostTerms = 600;

    private readonly double[] heaviestLoad = [.. generator.Ageing.Select(rates => rates.RowSums.Max())];

    /// <summary>Multiplications so far.</summary>
    public double Cost { get; private set; }

    /// <summary>Takes a step of the given length, or a shorter one if it must; null if none is short enough.</summary>
    public SeriesStep? Step(double[] start, double from, double length)
    {
        if (generator.FastestConstantExit * length > MostEvents)
            length = MostEvents / generator.FastestConstantExit;
        for (; from + length > from; length /= 2)
        {
            if (Fit(from, length) is { } polynomials && Sum(start, length, polynomials) is { } step)
                return step;
        }
        return null;
    }

    private double[][]? Fit(double from, double length)
    {
        var polynomials = new double[hazards.Count][];
        double level = 0,
            swing = 0;
        for (int clock = 0; clock < hazards.Count; clock++)
        {
            if ((heaviestLoad[clock] == 0 ? [0] : HazardPolynomial.Fit(hazards, clock, from, length)) is not { } fit)
                return null;
            polynomials[clock] = fit;
            level += heaviestLoad[clock] * length * Math.Abs(fit[0]);
            for (int power = 1; power < fit.Length; power++)
                swing += heaviestLoad[clock] * length * Math.Abs(fit[power]) / (power + 1);
        }
        // The varying part is the only source of negative terms, so bounding it bounds the cancellation.
        return level <= MostEvents && swing <= 2 ? polynomials : null;
    }

    private SeriesStep? Sum(double[] start, double length, double[][] polynomials)
    {
        int size = start.Length,
            memory = polynomials.Max(fit => fit.Length),
            width = generator.Probe.RawReadings;
        var stay = (double[])generator.Constant.RowSums.Clone();
        for (int clock = 0; clock < hazards.Count; clock++)
            Precise.AddScaled(stay, polynomials[clock][0], generator.Ageing[clock].RowSums);
        double pace = stay.Max();
        for (int i = 0; i < size; i++)
            stay[i] = pace - stay[i];

        var recent = new double[(memory + 1) * size];
        Span<double> Term(int k) => recent.AsSpan(k % (memory + 1) * size, size);
        var (sum, varying, raw, terms) = (
            (double[])start.Clone(),
            new double[size],
            new double[width],
            new List<double>()
        );
        start.CopyTo(Term(0));
        for (int k = 0, quiet = 0; k < MostTerms; k++)
        {
            Span<double> last = Term(k),
                next = Term(k + 1);
            generator.Probe.ReadRaw(last, raw);
            terms.AddRange(raw);
            if (quiet >= 3 && k >= memory)
            {
                Precise.Scale(sum, Math.Exp(-pace * length));
                for (int i = 0; i < size; i++)
                    sum[i] = Math.Max(sum[i], 0);
                return new SeriesStep(length, pace * length, [.. terms], sum);
            }

            for (int i = 0; i < size; i++)
                next[i] = last[i] * stay[i];
            generator.Constant.Spread(last, 1, next);
            for (int clock = 0; clock < hazards.Count; clock++)
            {
                var (fit, rates) = (polynomials[clock], generator.Ageing[clock]);
                Array.Clear(varying);
                for (int power = 1; power < fit.Length && power <= k; power++)
                    Precise.AddScaled(varying, fit[power], Term(k - power));
                double[] load = rates.RowSums;
                for (int i = 0; i < size; i++)
                {
                    next[i] -= varying[i] * load[i];
                    varying[i] += fit[0] * last[i];
                }
                rates.Spread(varying, 1, next);
                Cost += rates.Count + size * (fit.Length / 2.0 + 3);
            }
            Cost += generator.Constant.Count + 4.0 * size + 100;
            quiet = Include(next, length / (k + 1), sum) ? 0 : quiet + 1;
        }
        return null;
    }

    /// <summary>Scales a term and adds it to the sum. Returns whether it mattered to any state.</summary>
    private static bool Include(Span<double> term, double scale, double[] sum)
    {
        bool matters = false;
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += term[i] *= scale;
            matters |= Math.Abs(term[i]) > 1e-13 * Math.Abs(sum[i]) + 1e-312;
        }
        return matters;
    }
}
