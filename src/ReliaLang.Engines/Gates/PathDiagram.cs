using System.Numerics;
using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Gates;

/// <summary>
/// A network's decision diagram, built by a sweep. Of all that lies behind the sweep, only one thing matters: which of
/// the half-done nodes reach which. This is the frontier method of Hardy, Lucet and Limnios (2007), with reachability
/// in place of partitions, so that it serves directed links too.
/// </summary>
internal sealed class PathDiagram
{
    // Where a decision leads, if not to a state of the next step.
    private const int Joined = -1;
    private const int Cut = -2;

    // A state starts with three sets of slots. Then, for each slot, come the slots that it reaches.
    private const int FromSource = 0;
    private const int ToSink = 1;
    private const int Failed = 2;
    private const int FirstRow = 3;
    private const int MostSlots = 63;

    private readonly NetworkGate network;
    private readonly int[] slotOf;
    private readonly List<(int? Input, List<(int IfUp, int IfDown)> Decisions)> levels = [];
    private long usedSlots;
    private bool hasSinkComeIn;

    private PathDiagram(NetworkGate network)
    {
        this.network = network;
        slotOf = new int[network.NodeInputs.Count];
    }

    /// <summary>Null if it would be too large.</summary>
    public static PathDiagram? Of(NetworkGate network)
    {
        var diagram = new PathDiagram(network);
        return diagram.TryBuild(Sweep.Of(network)) ? diagram : null;
    }

    public int Encode(Logic formula, int[] inputs)
    {
        int[] later = [];
        int Literal(int next) => next >= 0 ? later[next] : (next == Cut ? Bdd.True : Bdd.False);
        foreach (var (input, decisions) in Enumerable.Reverse(levels))
        {
            Work.Check();
            int Choice(int ifUp, int ifDown) =>
                ifUp == ifDown ? ifUp : formula.AtLeast(1, [formula.And([inputs[input!.Value], ifDown]), ifUp]);
            later = [.. decisions.Select(each => Choice(Literal(each.IfUp), Literal(each.IfDown)))];
        }

        // This term adds nothing, but a walk from the top then meets the inputs in the order of the sweep.
        int allDown = formula.And(levels.Select(level => level.Input).OfType<int>().Select(input => inputs[input]));
        return formula.AtLeast(1, [allDown, later[0]]);
    }

    private static void Join(Span<long> state, int from, int to)
    {
        long fromBit = 1L << from;
        long toBit = 1L << to;
        if ((state[Failed] & (fromBit | toBit)) != 0)
            return;
        var rows = state[FirstRow..];
        long reached = rows[to] | toBit;
        long reaching = fromBit;
        for (int slot = 0; slot < rows.Length; slot++)
            reaching |= (rows[slot] & fromBit) != 0 ? 1L << slot : 0;
        state[FromSource] |= (state[FromSource] & fromBit) != 0 ? reached : 0;
        state[ToSink] |= (state[ToSink] & toBit) != 0 ? reaching : 0;
        for (int slot = 0; slot < rows.Length; slot++)
            rows[slot] |= (reaching >> slot & 1) != 0 ? reached & ~(1L << slot) : 0;
    }

    private bool TryBuild(List<SweepStep> steps)
    {
        int width = 0;
        int inUse = 0;
        foreach (var step in steps)
        {
            inUse += step.Link is null ? 1 : -step.Leaving.Length;
            width = Math.Max(width, inUse);
        }

        List<long[]> states = [new long[FirstRow + width]];
        long total = 0;
        for (int index = 0; index < steps.Count && width <= MostSlots; index++)
        {
            Work.Check();
            states = Take(steps[index], states, isLast: index == steps.Count - 1);
            total += states.Count;
            if (total > Limits.NetworkStates)
                return false;
        }

        return width <= MostSlots;
    }

    /// <returns>The states after the step.</returns>
    private List<long[]> Take(SweepStep step, List<long[]> states, bool isLast)
    {
        if (step.Link is null)
        {
            slotOf[step.Node] = BitOperations.TrailingZeroCount(~usedSlots);
            usedSlots |= 1L << slotOf[step.Node];
            hasSinkComeIn |= step.Node == NetworkGate.Sink;
        }

        long leaving = step.Leaving.Aggregate(0L, (slots, node) => slots | 1L << slotOf[node]);
        usedSlots &= ~leaving;
        var next = new List<long[]>();
        var numbers = new Dictionary<SequenceKey, int>();
        int After(long[] before, bool isUp)
        {
            long[] state = [.. before];
            Apply(step, state, isUp);
            if ((End(state, leaving) ?? (isLast ? Cut : null)) is { } end)
                return end;
            if (numbers.TryAdd(new SequenceKey(state), next.Count))
                next.Add(state);
            return numbers[new SequenceKey(state)];
        }

        int? input = step.Link is { } link ? link.Input : network.NodeInputs[step.Node];
        levels.Add((input, states.ConvertAll(state => (After(state, true), After(state, isUp: input is null)))));
        return next;
    }

    private void Apply(SweepStep step, long[] state, bool isUp)
    {
        if (step.Link is not var (from, to, _))
        {
            long bit = 1L << slotOf[step.Node];
            state[Failed] |= isUp ? 0 : bit;
            state[FromSource] |= isUp && step.Node == NetworkGate.Source ? bit : 0;
            state[ToSink] |= isUp && step.Node == NetworkGate.Sink ? bit : 0;
            return;
        }

        if (isUp)
            Join(state, slotOf[from], slotOf[to]);
        if (isUp && !network.IsDirected)
            Join(state, slotOf[to], slotOf[from]);
    }

    /// <summary>Clears all that can no longer matter, and says if the outcome is settled.</summary>
    private int? End(long[] state, long leaving)
    {
        if ((state[FromSource] & state[ToSink]) != 0)
            return Joined;
        long settled = state[FromSource] | state[ToSink] | leaving;
        for (int slot = 0; FirstRow + slot < state.Length; slot++)
            state[FirstRow + slot] &= (settled >> slot & 1) != 0 ? 0 : ~settled;
        for (int set = 0; set < FirstRow; set++)
            state[set] &= ~leaving;
        return state[FromSource] == 0 || (hasSinkComeIn && state[ToSink] == 0) ? Cut : null;
    }
}
