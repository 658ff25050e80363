using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// The steady state and the mean life of a module with holds, as a Markov regenerative process. Its future depends on
/// its state alone whenever no hold runs, or all that run have just begun. From one such moment to the next is a
/// period. A chain with the same mean periods, and the same chances of where they lead, has the same long run.
/// </summary>
internal sealed class HoldingSolver : ModuleSolver
{
    private const double MostWork = Limits.SolverWork / 20;

    private static readonly Refusal NotThroughTime = new(RefusalKind.HoldsForFixedTime);

    private readonly HoldingChain chain;
    private readonly List<HoldingState> states;
    private readonly Dictionary<(int From, int To), int> flows = [];
    private readonly Lazy<Periods?> periods;
    private double work;

    private HoldingSolver(HoldingChain chain, bool hasFlows)
    {
        this.chain = chain;
        states = chain.States;
        Classes = [.. chain.Classes.DefaultIfEmpty([false])];
        foreach (var state in hasFlows ? states : [])
        {
            foreach (var (to, _) in AllMoves(state).Where(move => states[move.To].Class != state.Class))
                flows.TryAdd((state.Class, states[to].Class), flows.Count);
        }

        Flows = [.. flows.Keys];
        periods = new(FindPeriods);
    }

    public override bool[][] Classes { get; }

    public override (int From, int To)[] Flows { get; }

    public override Timeline Timeline => throw new RefusalException(NotThroughTime);

    public override (int States, long Transitions) Size => (states.Count, states.Sum(state => AllMoves(state).Count()));

    public override Refusal? SteadyStateObstacle => periods.Value is null ? NotThroughTime : null;

    /// <summary>Supports constant rates and no dates, where no hold begins while another goes on.</summary>
    public static Attempt<ModuleSolver> For(Module module, Purpose purpose)
    {
        if (HoldingChain.Of(module, purpose) is not { } chain)
            return NotThroughTime;
        bool Overlaps(HoldingState from, int to) =>
            Goes(from, chain.States, to) && (chain.States[to].Running & ~from.Running) != 0;
        if (chain.States.Exists(state => AllMoves(state).Any(move => Overlaps(state, move.To))))
            return NotThroughTime;
        return new HoldingSolver(chain, purpose.HasFlag(Purpose.Flows));
    }

    public override Refusal? ObstacleBefore(double time) => NotThroughTime;

    public override Methods ReadSteadyState(Span<double> readings)
    {
        var (rates, start, perTime) = periods.Value ?? throw new RefusalException(NotThroughTime);
        var methods = Methods.Regeneration;
        double[] shares = LongRun.Distribution(rates, start, ref methods);
        readings.Clear();
        for (int period = 0; period < perTime.Count; period++)
            Precise.AddScaled(readings, shares[period], perTime[period]);
        return methods;
    }

    public override void ReadFate(Span<double> readings) => throw new RefusalException(NotThroughTime);

    /// <summary>For a module that is followed to its first failure.</summary>
    public (double Mean, Methods Methods) MeanLife()
    {
        var (rates, start, perTime) = periods.Value!;
        var methods = Methods.Regeneration;
        bool mayBeLost = rates.Size > perTime.Count;
        return (
            mayBeLost ? LongRun.TimeToReach(rates, start, perTime.Count, ref methods) : double.PositiveInfinity,
            methods
        );
    }

    private static IEnumerable<(int To, double Rate)> AllMoves(HoldingState state) =>
        state.Moves.Concat(state.Expiries.SelectMany(moves => moves ?? []));

    /// <summary>Whether a period goes on through a move.</summary>
    private static bool Goes(HoldingState from, List<HoldingState> states, int to) =>
        to != ChainRows.LostMark && (from.Running & states[to].Running) != 0;

    /// <summary>Null if that takes too much work.</summary>
    private Periods? FindPeriods()
    {
        var firstStates = new List<int>();
        var numbers = new Dictionary<int, int>();
        bool mayBeLost = false;
        int NumberOf(int state)
        {
            mayBeLost |= state == ChainRows.LostMark;
            if (state != ChainRows.LostMark && numbers.TryAdd(state, firstStates.Count))
                firstStates.Add(state);
            return numbers.GetValueOrDefault(state, ChainRows.LostMark);
        }

        var initial = chain.Initial.ConvertAll(move => (Period: NumberOf(move.To), move.Rate));
        var rates = new SparseMatrixBuilder();
        var perTime = new List<double[]>();
        while (perTime.Count < firstStates.Count)
        {
            int first = firstStates[perTime.Count];
            var period = new Period(this, first);
            if (!period.TryFollow())
                return null;
            double length = Precise.Sum(period.Readings.AsSpan(0, Classes.Length));
            foreach (var (next, chance) in period.Ends.Where(end => end.Key != first && end.Value > 0))
                rates.Add(NumberOf(next), chance / length);
            rates.EndRow();
            Precise.Scale(period.Readings, 1 / length);
            perTime.Add(period.Readings);
        }

        int lost = perTime.Count;
        rates.Renumber(ChainRows.LostMark, lost);
        if (mayBeLost)
            rates.EndRow();
        var start = new double[mayBeLost ? lost + 1 : lost];
        foreach (var (period, probability) in initial)
            start[period == ChainRows.LostMark ? lost : period] += probability;
        return new Periods(rates.Build(), start, perTime);
    }

    /// <param name="PerTime">For each period, its readings per unit of time.</param>
    private sealed record Periods(SparseMatrix Rates, double[] Start, List<double[]> PerTime);

    /// <summary>Follows one period from its first state. Every sum is of positive terms.</summary>
    private sealed class Period(HoldingSolver solver, int first)
    {
        private readonly List<HoldingState> states = solver.states;

        /// <summary>The states that it can reach, and the place of each among them.</summary>
        private readonly List<int> inside = [first];
        private readonly Dictionary<int, int> places = new() { [first] = 0 };

        /// <summary>Its time in each class, and then how often it takes each flow.</summary>
        public double[] Readings { get; } = new double[solver.ReadingCount];

        /// <summary>The probability that the next period starts in each state.</summary>
        public Dictionary<int, double> Ends { get; } = [];

        public bool TryFollow()
        {
            ulong running = states[first].Running;
            if (running == 0)
            {
                // Only the ratio of the ends to the time matters.
                Stay(first, 1);
                return true;
            }

            var (rates, exits) = RatesInside();
            var present = new double[inside.Count];
            present[0] = 1;
            double now = 0;
            var deadlines = solver.chain.Times.Index().Where(each => (running >> each.Index & 1) != 0);
            foreach (var (deadline, time) in deadlines.OrderBy(each => each.Item))
            {
                if (time > now && !TryPass(ref present, rates, exits, time - now))
                    return false;
                now = time;
                present = RunOut(deadline, present);
            }

            return true;
        }

        /// <summary>The chance of each number of events, as far as any is worth counting.</summary>
        private static double[] PoissonChances(double mean, int length)
        {
            var chances = new double[length];
            int mode = (int)mean;
            chances[mode] = 1;
            for (int count = mode; count > 0; count--)
                chances[count - 1] = chances[count] * count / mean;
            for (int count = mode + 1; count < length; count++)
                chances[count] = chances[count - 1] * mean / count;
            Precise.Scale(chances, 1 / Precise.Sum(chances));
            return chances;
        }

        private (SparseMatrix Rates, double[] Exits) RatesInside()
        {
            var rates = new SparseMatrixBuilder();
            var exits = new List<double>();
            for (int place = 0; place < inside.Count; place++)
            {
                var state = states[inside[place]];
                foreach (var (to, _) in AllMoves(state).Where(move => Goes(state, states, move.To)))
                {
                    if (places.TryAdd(to, inside.Count))
                        inside.Add(to);
                }

                foreach (var (to, rate) in state.Moves.Where(move => Goes(state, states, move.To)))
                    rates.Add(places[to], rate);
                rates.EndRow();
                exits.Add(state.Moves.Sum(move => move.Rate));
            }

            return (rates.Build(), [.. exits]);
        }

        /// <summary>Lets a time pass, by uniformization.</summary>
        private bool TryPass(ref double[] present, SparseMatrix rates, double[] exits, double time)
        {
            double pace = Math.Max(1.02 * exits.Max(), 1e-3 / time);
            double mean = pace * time;
            double steps = mean + 15 * Math.Sqrt(mean) + 50;
            solver.work += steps * (rates.Count + 3.0 * exits.Length + 10);
            if (solver.work > MostWork || steps > Limits.StoredProbabilities)
                return false;
            double[] chances = PoissonChances(mean, (int)steps);
            var beyond = new double[chances.Length];
            for (int step = chances.Length - 1; step > 0; step--)
                beyond[step - 1] = beyond[step] + chances[step];

            var times = new double[exits.Length];
            var end = new double[exits.Length];
            var next = new double[exits.Length];
            for (int step = 0; step < chances.Length; step++)
            {
                Work.Check();
                Precise.AddScaled(end, chances[step], present);
                Precise.AddScaled(times, beyond[step] / pace, present);
                for (int place = 0; place < next.Length; place++)
                    next[place] = present[place] * (1 - exits[place] / pace);
                rates.Spread(present, 1 / pace, next);
                (present, next) = (next, present);
            }

            for (int place = 0; place < times.Length; place++)
                Stay(inside[place], times[place]);
            present = end;
            return true;
        }

        private double[] RunOut(int deadline, double[] before)
        {
            var after = new double[before.Length];
            foreach (var (place, number) in inside.Index())
            {
                var state = states[number];
                after[place] += state.Expiries[deadline] is null ? before[place] : 0;
                foreach (var (to, chance) in state.Expiries[deadline] ?? [])
                {
                    Count(state, to, before[place] * chance);
                    if (Goes(state, states, to))
                        after[places[to]] += before[place] * chance;
                }
            }

            return after;
        }

        private void Stay(int number, double time)
        {
            var state = states[number];
            Readings[state.Class] += time;
            foreach (var (to, rate) in state.Moves)
                Count(state, to, time * rate);
        }

        private void Count(HoldingState from, int to, double times)
        {
            if (!Goes(from, states, to))
                Ends[to] = Ends.GetValueOrDefault(to) + times;
            if (to != ChainRows.LostMark && solver.flows.TryGetValue((from.Class, states[to].Class), out int flow))
                Readings[solver.Classes.Length + flow] += times;
        }
    }
}
