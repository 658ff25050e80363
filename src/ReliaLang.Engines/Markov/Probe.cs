namespace ReliaLang.Engines.Markov;

/// <summary>
/// One state's share of a flow between two classes, at a constant rate (clock −1) or times a clock's hazard.
/// </summary>
internal readonly record struct FlowTerm(int State, int Flow, int Clock, double Rate)
{
    /// <summary>Adds a term to a list, or to its last term if that differs only in rate.</summary>
    public static void Append(List<FlowTerm> terms, FlowTerm term)
    {
        if (terms.Count > 0 && terms[^1] with { Rate = term.Rate } == term)
            terms[^1] = term with { Rate = terms[^1].Rate + term.Rate };
        else
            terms.Add(term);
    }
}

/// <summary>
/// Boils a distribution over states down to the few numbers that the rest of the system can see:
/// the probability of each class of states, then the flows between classes.
/// </summary>
internal sealed class Probe(int[] classOf, int classes, FlowTerm[] terms, int flows, int clocks)
{
    public int[] ClassOf { get; } = classOf;

    public int Classes { get; } = classes;

    public int Readings { get; } = classes + flows;

    /// <summary>Raw readings keep each clock's flows apart, so that they are linear in the distribution.</summary>
    public int RawReadings { get; } = classes + flows * (1 + clocks);

    /// <summary>No reading of a distribution with constant rates exceeds this.</summary>
    public double Greatest { get; } = terms.Aggregate(1.0, (most, term) => Math.Max(most, term.Rate));

    public void ReadRaw(ReadOnlySpan<double> distribution, Span<double> raw)
    {
        raw.Clear();
        int[] owners = ClassOf;
        // Neighbours mostly share their class, so a run is summed in a register.
        int state = 0;
        while (state < distribution.Length)
        {
            int owner = owners[state];
            double sum = 0;
            while (state < distribution.Length && owners[state] == owner)
            {
                sum += distribution[state];
                state++;
            }
            raw[owner] += sum;
        }
        foreach (var term in terms)
            raw[RawPlace(term.Clock, term.Flow)] += distribution[term.State] * term.Rate;
    }

    public void Finish(ReadOnlySpan<double> raw, ReadOnlySpan<double> hazards, Span<double> readings)
    {
        raw[..Readings].CopyTo(readings);
        for (int clock = 0; clock < hazards.Length; clock++)
        {
            for (int flow = 0; flow < flows; flow++)
            {
                double exposed = raw[RawPlace(clock, flow)];
                if (exposed > 0)
                    readings[Classes + flow] += hazards[clock] * exposed;
            }
        }
    }

    public void Read(ReadOnlySpan<double> distribution, ReadOnlySpan<double> hazards, Span<double> readings)
    {
        var raw = new double[RawReadings];
        ReadRaw(distribution, raw);
        Finish(raw, hazards, readings);
    }

    private int RawPlace(int clock, int flow) => Classes + (clock + 1) * flows + flow;
}
