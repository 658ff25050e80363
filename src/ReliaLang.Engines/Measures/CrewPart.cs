using System.Numerics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>A module of many unlike items that share nothing but one pool of crews, solved as a <see cref="CrewChain"/>.</summary>
internal sealed class CrewPart : Part
{
    private readonly CrewChain chain;
    private readonly Generator generator;
    private double[]? steady;

    public CrewPart(Module module, bool hasFlows)
    {
        int[] slotOf = [.. module.RepairOrder.Reverse()];
        chain = new CrewChain(
            [.. slotOf.Select(slot => module.Slots[slot].Behaviour.Rate)],
            [.. slotOf.Select(slot => ((ExponentialDistribution)module.Slots[slot].Behaviour.Repair!).Rate)],
            module.CrewSizes[0]
        );
        int[] classOf = Signatures(module, slotOf);
        var (ids, flows, terms) = (
            new int[1 << (module.Outputs.Length + 1)],
            new Dictionary<(int, int), int>(),
            new List<FlowTerm>()
        );
        var classes = new List<bool[]>();
        for (int state = 0; state < classOf.Length; state++)
        {
            int signature = classOf[state];
            if (ids[signature] == 0)
                classes.Add([
                    .. Enumerable
                        .Range(0, module.Outputs.Length + (module.Watches ? 1 : 0))
                        .Select(output => (signature >> output & 1) != 0),
                ]);
            classOf[state] = (ids[signature] = ids[signature] == 0 ? classes.Count : ids[signature]) - 1;
        }
        for (int state = 0; state < classOf.Length && hasFlows; state++)
        {
            for (int bit = 0; bit < slotOf.Length; bit++)
            {
                var pair = (classOf[state], classOf[state ^ (1 << bit)]);
                if (pair.Item1 == pair.Item2 || chain.RateOf(state, bit) is not (> 0 and var rate))
                    continue;
                flows.TryAdd(pair, flows.Count);
                FlowTerm.Append(terms, new FlowTerm(state, flows[pair], -1, rate));
            }
        }
        (Classes, Flows, generator) = (
            [.. classes],
            [.. flows.Keys],
            new Generator(chain, new Probe(classOf, classes.Count, [.. terms], flows.Count, 0))
        );
    }

    public override bool[][] Classes { get; }

    public override (int From, int To)[] Flows { get; }

    public override (int States, long Transitions) Size =>
        (chain.Size, (long)chain.Size * BitOperations.Log2((uint)chain.Size) / 2);

    public override Timeline Timeline =>
        field ??= new UnbrokenTimeline(
            new ConstantTrajectory(generator, [1, .. new double[chain.Size - 1]], double.PositiveInfinity)
        );

    public static bool Covers(Module module) =>
        module
            is {
                Slots.Length: >= CrewChain.FewestItems and <= Limits.ItemsOnOneCrewPool,
                CrewSizes: [> 0],
                Standbys: [],
                Stops: [],
                Plans: [],
                Groups: [],
                Outputs.Length: 1
            }
        && Array.TrueForAll(module.Slots, slot =>
            slot
                is {
                    Count: 1,
                    Fields: 1,
                    Behaviour: { Rate: > 0, Ageing: null, Repair: ExponentialDistribution { Rate: > 0 } }
                }
        );

    public override Methods SteadyState(Span<double> readings)
    {
        if (steady is null)
            generator.Probe.Read(chain.SteadyState(), [], steady = new double[Readings]);
        steady.CopyTo(readings);
        return Methods.GaussSeidel;
    }

    public override void Fate(Span<double> readings) => readings.Fill(1);

    /// <summary>For each state, the outputs that are down, as bits.</summary>
    private static int[] Signatures(Module module, int[] slotOf)
    {
        const int Piece = 1 << 12;
        var signatures = new int[1 << slotOf.Length];
        int watched = slotOf.Select((slot, bit) => module.Slots[slot].IsWatched ? 1 << bit : 0).Sum();
        Cores.Each(signatures.Length / Piece, () =>
        {
            var state = new ModuleState(module);
            return piece =>
            {
                for (int bits = piece * Piece, known = ~bits; bits < (piece + 1) * Piece; known = bits++)
                {
                    for (int changed = (bits ^ known) & (signatures.Length - 1); changed != 0; changed &= changed - 1)
                        state.Down[slotOf[BitOperations.TrailingZeroCount(changed)]] =
                            bits >> BitOperations.TrailingZeroCount(changed) & 1;
                    state.FindGatesDown();
                    signatures[bits] = (state.IsDown(module.Outputs[0]) ? 1 : 0) | ((bits & watched) != 0 ? 2 : 0);
                }
            };
        });
        return signatures;
    }
}
