using System.Numerics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// Many unlike items that share nothing but one pool of crews, solved with no matrix as a <see cref="CrewChain"/>.
/// </summary>
internal sealed class CrewPoolSolver : ModuleSolver
{
    private const int IsDown = 1;
    private const int IsDegraded = 2;
    private const int StatesInPiece = 1 << 12;

    private readonly Module module;

    /// <summary>For each bit of a state, its item. Those that are served first have the highest bits.</summary>
    private readonly int[] lumpOfBit;

    private readonly CrewChain chain;
    private readonly Generator generator;
    private double[]? steady;

    public CrewPoolSolver(Module module, bool hasFlows)
    {
        this.module = module;
        var pool = module.Rules[0];
        lumpOfBit = [.. pool.Queue.Reverse()];
        var items = Array.ConvertAll(lumpOfBit, lump => module.Lumps[lump].Behaviour);
        double[] failureRates = Array.ConvertAll(items, item => item.Rate);
        double[] repairRates = Array.ConvertAll(items, item => ((ExponentialDistribution)item.Repair!).Rate);
        chain = new CrewChain(failureRates, repairRates, ((Crews)pool.Rule).Count);

        int[] classOf = Signatures();
        Classes = NumberClasses(classOf);
        var flows = new Dictionary<(int, int), int>();
        FlowTerm[] terms = hasFlows ? FlowTerms(classOf, flows) : [];
        Flows = [.. flows.Keys];
        generator = new Generator(chain, new Probe(classOf, Classes.Length, terms, flows.Count, 0));
    }

    public override bool[][] Classes { get; }

    public override (int From, int To)[] Flows { get; }

    public override (int States, long Transitions) Size => (chain.Size, (long)chain.Size * lumpOfBit.Length / 2);

    public override Timeline Timeline =>
        field ??= new UnbrokenTimeline(new ConstantTrajectory(generator, AllWorking(), double.PositiveInfinity));

    /// <summary>
    /// Supports one rule, which is a pool of crews, over single items that have a constant failure rate, a constant
    /// repair rate and nothing else; and one output, at instants or in the steady state.
    /// </summary>
    public static bool Supports(Module module, Purpose purpose)
    {
        const Purpose Supported = Purpose.Flows | Purpose.Degradation;
        return (purpose & ~Supported) == 0
            && module is { Rules: [{ Rule: Crews { Count: > 0 } }], Outputs.Count: 1 }
            && module.Lumps.Count <= Limits.ItemsOnOneCrewPool
            && module.Lumps.All(lump => lump.Count == 1 && HasTwoRatesOnly(lump.Behaviour));
    }

    public override Refusal? ObstacleBefore(double time) => null;

    public override Methods ReadSteadyState(Span<double> readings)
    {
        if (steady is null)
        {
            var found = new double[ReadingCount];
            generator.Probe.Read(chain.SteadyState(), [], found);
            steady = found;
        }
        steady.CopyTo(readings);
        return Methods.GaussSeidel;
    }

    public override void ReadFate(Span<double> readings) => readings.Fill(1);

    private static bool HasTwoRatesOnly(Behaviour item) =>
        item is { Rate: > 0, Repair: ExponentialDistribution { Rate: > 0 } }
        && item == new Behaviour(item.Rate, Repair: item.Repair);

    private double[] AllWorking()
    {
        var distribution = new double[chain.Size];
        distribution[0] = 1;
        return distribution;
    }

    /// <summary>For each state, whether it is down and whether it is degraded.</summary>
    private int[] Signatures()
    {
        var signatures = new int[chain.Size];
        int watched = lumpOfBit.Select((lump, bit) => module.Lumps[lump].IsWatched ? 1 << bit : 0).Sum();
        int pieceSize = Math.Min(StatesInPiece, chain.Size);

        void Fill(Signals signals, int piece)
        {
            int first = piece * pieceSize;
            for (int state = first; state < first + pieceSize; state++)
            {
                int changed = state == first ? chain.Size - 1 : state ^ (state - 1);
                for (; changed != 0; changed &= changed - 1)
                {
                    int bit = BitOperations.TrailingZeroCount(changed);
                    signals.Set(lumpOfBit[bit], state >> bit & 1);
                }
                signals.UpdateGates();
                signatures[state] =
                    (signals.IsDown(module.Outputs[0]) ? IsDown : 0) | ((state & watched) != 0 ? IsDegraded : 0);
            }
        }

        Cores.Each(chain.Size / pieceSize, () =>
        {
            var signals = new Signals(module);
            return piece => Fill(signals, piece);
        });
        return signatures;
    }

    /// <summary>Replaces each signature by the number of its class.</summary>
    private bool[][] NumberClasses(int[] signatures)
    {
        var met = new List<int>();
        int[] numbers = [-1, -1, -1, -1];
        foreach (ref int signature in signatures.AsSpan())
        {
            if (numbers[signature] < 0)
            {
                numbers[signature] = met.Count;
                met.Add(signature);
            }
            signature = numbers[signature];
        }

        int[] outputs = module.Watches ? [IsDown, IsDegraded] : [IsDown];
        return [.. met.Select(signature => Array.ConvertAll(outputs, output => (signature & output) != 0))];
    }

    private FlowTerm[] FlowTerms(int[] classOf, Dictionary<(int, int), int> flows)
    {
        var terms = new List<FlowTerm>();
        for (int state = 0; state < classOf.Length; state++)
        {
            for (int bit = 0; bit < lumpOfBit.Length; bit++)
            {
                var flow = (From: classOf[state], To: classOf[state ^ (1 << bit)]);
                double rate = flow.From == flow.To ? 0 : chain.RateOf(state, bit);
                if (rate == 0)
                    continue;
                flows.TryAdd(flow, flows.Count);
                FlowTerm.Append(terms, new FlowTerm(state, flows[flow], -1, rate));
            }
        }
        return [.. terms];
    }
}
