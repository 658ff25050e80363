using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// One step as a power series in its share s: the raw readings are exp(−Events × s) × Σ Terms[k] × s^k.
/// </summary>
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
    private const double MostSwing = 2;

    /// <summary>The series ends after this many terms in a row that matter to no state.</summary>
    private const int QuietTerms = 3;
    private const double Truncation = 1e-13;

    private readonly double[] heaviestLoad = [.. generator.Ageing.Select(rates => rates.RowSums.Max())];

    /// <summary>Multiplications so far.</summary>
    public double Cost { get; private set; }

    /// <summary>Takes a step of the given length, or a shorter one if it must; null if none is short enough.</summary>
    public SeriesStep? Step(double[] start, double from, double length)
    {
        if (generator.FastestConstantExit * length > MostEvents)
            length = MostEvents / generator.FastestConstantExit;
        while (from + length > from)
        {
            if (Fit(from, length) is { } polynomials && Sum(start, length, polynomials) is { } step)
                return step;
            length /= 2;
        }
        return null;
    }

    private double[][]? Fit(double from, double length)
    {
        var polynomials = new double[hazards.Count][];
        double level = 0;
        double swing = 0;
        for (int clock = 0; clock < hazards.Count; clock++)
        {
            double[]? fit = heaviestLoad[clock] == 0 ? [0] : HazardPolynomial.Fit(hazards, clock, from, length);
            if (fit is null)
                return null;
            polynomials[clock] = fit;
            level += heaviestLoad[clock] * length * Math.Abs(fit[0]);
            for (int power = 1; power < fit.Length; power++)
                swing += heaviestLoad[clock] * length * Math.Abs(fit[power]) / (power + 1);
        }
        // The varying part is the only source of negative terms, so bounding it bounds the cancellation.
        return level <= MostEvents && swing <= MostSwing ? polynomials : null;
    }

    /// <summary>Null if the series does not settle, so that the step must be shorter.</summary>
    private SeriesStep? Sum(double[] start, double length, double[][] polynomials)
    {
        int size = start.Length;
        var (pace, stay) = Uniformize(polynomials);
        // A term rests on as many earlier ones as the longest polynomial has coefficients.
        int memory = polynomials.Max(fit => fit.Length);
        var recent = new RecentTerms(memory + 1, size);
        var sum = (double[])start.Clone();
        var scratch = new double[size];
        var raw = new double[generator.Probe.RawReadings];
        var rawTerms = new List<double>();
        start.CopyTo(recent[0]);
        int quiet = 0;
        for (int k = 0; k < MostTerms; k++)
        {
            var last = recent[k];
            generator.Probe.ReadRaw(last, raw);
            rawTerms.AddRange(raw);
            if (quiet >= QuietTerms && k >= memory)
            {
                Precise.Scale(sum, Math.Exp(-pace * length));
                for (int i = 0; i < size; i++)
                    sum[i] = Math.Max(sum[i], 0);
                return new SeriesStep(length, pace * length, [.. rawTerms], sum);
            }

            var next = recent[k + 1];
            for (int i = 0; i < size; i++)
                next[i] = last[i] * stay[i];
            generator.Constant.Spread(last, 1, next);
            for (int clock = 0; clock < hazards.Count; clock++)
                AddAgeing(generator.Ageing[clock], polynomials[clock], recent, k, scratch);
            Cost += generator.Constant.Count + 4.0 * size + 100;
            bool matters = Include(next, length / (k + 1), sum);
            quiet = matters ? 0 : quiet + 1;
        }
        return null;
    }

    /// <summary>The fastest exit at the start of a step, and how far below that each state's exit lies.</summary>
    private (double Pace, double[] Stay) Uniformize(double[][] polynomials)
    {
        var exit = (double[])generator.Constant.RowSums.Clone();
        for (int clock = 0; clock < hazards.Count; clock++)
            Precise.AddScaled(exit, polynomials[clock][0], generator.Ageing[clock].RowSums);
        double pace = exit.Max();
        for (int i = 0; i < exit.Length; i++)
            exit[i] = pace - exit[i];
        return (pace, exit);
    }

    /// <summary>Adds one clock's flows to term k + 1: the product of its polynomial with the series so far.</summary>
    private void AddAgeing(SparseMatrix rates, double[] polynomial, RecentTerms recent, int k, double[] flow)
    {
        var last = recent[k];
        var next = recent[k + 1];
        Array.Clear(flow);
        for (int power = 1; power < polynomial.Length && power <= k; power++)
            Precise.AddScaled(flow, polynomial[power], recent[k - power]);
        double[] load = rates.RowSums;
        for (int i = 0; i < flow.Length; i++)
        {
            // The outflow at the constant coefficient is part of the uniformization already.
            next[i] -= flow[i] * load[i];
            flow[i] += polynomial[0] * last[i];
        }
        rates.Spread(flow, 1, next);
        Cost += rates.Count + flow.Length * (polynomial.Length / 2.0 + 3);
    }

    /// <summary>Scales a term and adds it to the sum. Returns whether it mattered to any state.</summary>
    private static bool Include(Span<double> term, double scale, double[] sum)
    {
        bool matters = false;
        for (int i = 0; i < sum.Length; i++)
        {
            term[i] *= scale;
            sum[i] += term[i];
            matters |= Math.Abs(term[i]) > Truncation * Math.Abs(sum[i]) + 1e-312;
        }
        return matters;
    }

    /// <summary>The last few terms of a series, in a ring.</summary>
    private readonly struct RecentTerms(int count, int size)
    {
        private readonly double[] values = new double[count * size];

        public Span<double> this[int term] => values.AsSpan(term % count * size, size);
    }
}
