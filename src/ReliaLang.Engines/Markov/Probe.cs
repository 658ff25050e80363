using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    /// <summary>Neighbours mostly share their class, and are then added up together.</summary>
    private List<(int First, int End, int Class)> Runs => field ??= FindRuns(ClassOf);

    public void ReadRaw(ReadOnlySpan<double> distribution, Span<double> raw)
    {
        raw.Clear();
        foreach (var (first, end, owner) in Runs)
        {
            if (first < distribution.Length)
                raw[owner] += QuickSum(distribution[first..Math.Min(end, distribution.Length)]);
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

    private static List<(int First, int End, int Class)> FindRuns(int[] classOf)
    {
        var runs = new List<(int, int, int)>();
        for (int first = 0; first < classOf.Length; first = runs[^1].Item2)
        {
            int length = classOf.AsSpan(first).IndexOfAnyExcept(classOf[first]);
            runs.Add((first, length < 0 ? classOf.Length : first + length, classOf[first]));
        }
        return runs;
    }

    /// <summary>The width is fixed, so that the order of the additions is the same on every machine.</summary>
    private static double QuickSum(ReadOnlySpan<double> values)
    {
        var pairs = MemoryMarshal.Cast<double, Vector128<double>>(values);
        var sums = Vector128<double>.Zero;
        foreach (var pair in pairs)
            sums += pair;
        return sums[0] + sums[1] + (values.Length % 2 == 1 ? values[^1] : 0);
    }

    private int RawPlace(int clock, int flow) => Classes + (clock + 1) * flows + flow;
}
