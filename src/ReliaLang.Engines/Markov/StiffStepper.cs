namespace ReliaLang.Engines.Markov;

/// <summary>
/// Implicit Euler steps, extrapolated to the eighth order, for hazards that drift over years beside repairs that take
/// minutes. Each is a state elimination, which keeps small probabilities exact whatever the length of the step.
/// </summary>
internal sealed class StiffStepper(Generator generator, ClockHazards hazards)
{
    private const int Order = 8;
    private const double Tolerance = 1e-10;

    // How the length may change from one step to the next.
    private const double Safety = 0.8;
    private const double LeastFactor = 0.2;
    private const double MostFactor = 3;

    private readonly Eliminator eliminator = new(generator.Living, [generator.Constant, .. generator.Ageing]);

    /// <summary>Multiplications for one step.</summary>
    public double StepCost =>
        eliminator.IsAffordable ? (eliminator.Cost + 200) * Order * (Order + 1) / 2 : double.PositiveInfinity;

    /// <summary>
    /// Takes a step of the given length or a shorter one, and proposes the length of the next; null if none is short
    /// enough.
    /// </summary>
    public (double[] End, double Length, double Next)? Step(double[] start, double from, double length)
    {
        while (from + length > from)
        {
            var (end, error) = Extrapolate(start, from, length);
            double factor = Math.Clamp(Safety * Math.Pow(Tolerance / error, 1.0 / Order), LeastFactor, MostFactor);
            if (error <= Tolerance)
                return (end, length, length * factor);
            length *= double.IsNaN(factor) ? LeastFactor : factor;
        }
        return null;
    }

    /// <summary>The distribution after a step, and an estimate of the worst relative error in any state.</summary>
    public (double[] End, double Error) Extrapolate(double[] start, double from, double length)
    {
        var table = new double[Order][];
        for (int row = 0; row < Order; row++)
        {
            Work.Check();
            table[row] = (double[])start.Clone();
            int parts = row + 1;
            for (int part = 1; part <= parts; part++)
                Euler(table[row], from + length * part / parts, length / parts);
            // The Aitken-Neville scheme, in place: the first row always holds the highest order so far.
            for (int earlier = row - 1; earlier >= 0; earlier--)
            {
                double[] finer = table[earlier + 1];
                double[] coarser = table[earlier];
                double gain = (earlier + 1.0) / (row - earlier);
                for (int i = 0; i < start.Length; i++)
                    coarser[i] = finer[i] + (finer[i] - coarser[i]) * gain;
            }
        }

        double[] best = table[0];
        double[] nextBest = table[1];
        double error = 0;
        for (int i = 0; i < start.Length; i++)
        {
            error = Math.Max(error, Math.Abs(best[i] - nextBest[i]) / (Math.Abs(best[i]) + 1e-303));
            // Extrapolation can take an empty state just below zero.
            if (best[i] < 1e-315)
                best[i] = 0;
        }
        return (best, error);
    }

    private void Euler(double[] vector, double end, double length)
    {
        eliminator.Reset(leakOfEach: 1);
        eliminator.Add(generator.Constant, length);
        double[] now = hazards.JustBefore(end);
        for (int clock = 0; clock < now.Length; clock++)
            eliminator.Add(generator.Ageing[clock], length * now[clock]);
        eliminator.SojournTimes(vector);
        if (generator.Sinks == 0)
            return;

        var arriving = new double[vector.Length];
        generator.Constant.Spread(vector, length, arriving);
        for (int clock = 0; clock < now.Length; clock++)
            generator.Ageing[clock].Spread(vector, length * now[clock], arriving);
        for (int sink = generator.Living; sink < vector.Length; sink++)
            vector[sink] += arriving[sink];
    }
}
