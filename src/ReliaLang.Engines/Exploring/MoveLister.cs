using System.Numerics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Lists the ways out of one state after another, by running a module's dynamics. Each core has its own.
/// </summary>
internal sealed class MoveLister
{
    /// <summary>In activities and fields looked at. Wide states are refused sooner, as each takes longer.</summary>
    public const long MostEffort = 2_000_000_000;

    private const long OutcomesPerState = Limits.Transitions / Limits.States + 1;
    private const int WordBits = 64;

    private readonly Module module;
    private readonly bool isFirstPassage;
    private readonly bool judgesDates;
    private readonly Cut? cut;
    private readonly RecoveryBound? recovery;
    private readonly int mostStates;
    private readonly EveryChoice choices;
    private readonly AgeClocks ages;
    private readonly StateVector? sorted;
    private readonly Forgetting? forgetting;
    private readonly ActivityReaders readers;
    private readonly IndexSet stale;
    private readonly Source[] sources;

    /// <summary>The activities that have an intensity, as bits.</summary>
    private readonly ulong[] enabled;

    private long outcomesBefore;

    /// <param name="mostStates">One event or start may lead to about twice this many states.</param>
    public MoveLister(Module module, Purpose purpose, Cut? cut = null, int mostStates = Limits.States)
    {
        this.module = module;
        this.cut = cut;
        recovery = cut?.Recovery;
        isFirstPassage = purpose.HasFlag(Purpose.FirstPassage);
        judgesDates = isFirstPassage || purpose.HasFlag(Purpose.FailuresAtDates);
        choices = new EveryChoice { LeastShare = cut?.LeastChance ?? 0 };
        Dynamics = new ModuleDynamics(module);
        ages = new AgeClocks(Dynamics.State);
        forgetting = module.Forgets ? new Forgetting(Dynamics) : null;
        sorted = module.Symmetries.Count == 0 ? null : new StateVector(module);
        Width = Dynamics.Sound.Length;
        List = new MoveList(Width);
        this.mostStates = Math.Min(mostStates, StateTable.Capacity(Width));

        sources = Array.ConvertAll(Dynamics.Activities, SourceOf);
        enabled = new ulong[sources.Length / WordBits + 1];
        readers = new ActivityReaders(Dynamics);
        stale = new IndexSet(sources.Length);
        for (int index = 0; index < sources.Length; index++)
            stale.Add(index);
    }

    public ModuleDynamics Dynamics { get; }

    public Clock[] Clocks => ages.Clocks;

    /// <summary>Whether its user sees to the deadlines, which are otherwise an obstacle.</summary>
    public bool LeavesDeadlines { get; init; }

    /// <summary>The words in one state.</summary>
    public int Width { get; }

    /// <summary>The moves of the latest listing.</summary>
    public MoveList List { get; }

    /// <summary>The first thing met that no chain can hold.</summary>
    public Refusal? Obstacle { get; private set; }

    public long Effort { get; private set; }

    /// <summary>How many it has met in all.</summary>
    public long Outcomes { get; private set; }

    /// <summary>That of the state that was entered, if recovery is bounded.</summary>
    public Backlog Backlog { get; private set; }

    /// <summary>How many states make a piece of work for one core.</summary>
    public int StatesInPiece(int listingsPerState)
    {
        const int WordsInPiece = 1 << 15;
        long wordsPerState = (long)Width * (sources.Length + 1) * listingsPerState;
        return (int)Math.Max(1, WordsInPiece / wordsPerState);
    }

    /// <summary>Lets a typical hazard for each clock count in the speed of its activities.</summary>
    public void Assume(double[] hazards)
    {
        foreach (ref var source in sources.AsSpan())
            source.Speed = source.Rate + (source.Clock == Move.NoClock ? 0 : hazards[source.Clock]);
    }

    /// <param name="startsAtDate">A date at time 0 comes before anything is judged.</param>
    public void ListStarts(bool startsAtDate)
    {
        BeginListing();
        choices.Begin(1);
        do
        {
            Work.Check();
            Effort += module.Lumps.Count;
            if (cut?.Start is { } given)
                Dynamics.State.Vector.MoveTo(given);
            else
                Dynamics.Start(choices);
            if (choices.Weight > 0)
                Arrive(isFirstPassage && !startsAtDate && Dynamics.IsDown(), Move.NoClock, rate: 1);
            Dynamics.Revert();
        } while (Obstacle is null && choices.Advance());
        AddSkipped(Move.NoClock, rate: 1);
    }

    /// <summary>Goes to a state, with some plans out.</summary>
    public void Enter(ReadOnlySpan<ulong> state, BigInteger plansOut)
    {
        Dynamics.State.Vector.MoveTo(state);
        Backlog = recovery?.BacklogOf(Dynamics.State.Vector.Fields) ?? default;
        Dynamics.State.TakeOut(Dynamics.AwayDuring(plansOut));
        Dynamics.Settle();
        Obstacle ??= ages.ObstacleInState();
        Dynamics.PassOver(forgetting?.ForgottenRules());

        readers.Collect(Dynamics.State.Touched.Members, stale);
        var activities = Dynamics.Activities;
        foreach (int index in stale.Members)
        {
            double intensity = activities[index].Intensity();
            sources[index].Intensity = intensity;
            ulong bit = 1UL << index;
            ref ulong word = ref enabled[(uint)index / WordBits];
            word = (word & ~bit) | (intensity > 0 ? bit : 0);
        }
        Effort += stale.Count + enabled.Length;
        stale.Clear();
    }

    /// <summary>The sum of the speeds of the state's activities, and the greatest.</summary>
    public (double Total, double Fastest) Speeds()
    {
        double total = 0;
        double fastest = 0;
        foreach (ref var source in sources.AsSpan())
        {
            double speed = source.Intensity * source.Speed;
            total += speed;
            fastest = double.MaxNative(fastest, speed);
        }
        return (total, fastest);
    }

    /// <param name="leastSpeed">Activities that are slower are left out with no trace.</param>
    public void ListEvents(double leastSpeed = 0)
    {
        BeginListing();
        for (int word = 0; word < enabled.Length; word++)
        {
            for (ulong bits = enabled[word]; bits != 0 && Obstacle is null; bits &= bits - 1)
            {
                int index = word * WordBits + BitOperations.TrailingZeroCount(bits);
                ref var source = ref sources[index];
                if (!(source.Intensity * source.Speed < leastSpeed) && !Replay(in source))
                    ListOutcomes(Dynamics.Activities[index], ref source);
            }
        }
    }

    /// <summary>Lists where a deadline leads, with the probability of each move.</summary>
    public void ListDeadline(Activity deadline)
    {
        BeginListing();
        var certain = new Source
        {
            Intensity = 1,
            Rate = 1,
            Clock = Move.NoClock,
        };
        ListOutcomes(deadline, ref certain);
    }

    /// <summary>
    /// Lists where a date leads. The state must have been entered with the plans that are out before it.
    /// </summary>
    /// <returns>The probability that the date is a failure of the output.</returns>
    public double ListJumps(MaintenanceEvent date)
    {
        BeginListing();
        double failing = 0;
        choices.Begin(1);
        do
        {
            var outcome = Dynamics.CrossDate(date, choices, judgesDates);
            Obstacle ??= ages.ObstacleAfter(EventKind.Date);
            if (outcome.CountsAsFailure)
                failing += choices.Weight;
            if (choices.Weight > 0)
                Arrive(isFirstPassage && outcome.EndsMission, Move.NoClock, rate: 1);
            Dynamics.Revert();
        } while (Obstacle is null && choices.Advance());
        AddSkipped(Move.NoClock, rate: 1);
        return failing;
    }

    /// <summary>Work is as good as a constant rate only if its length has no memory.</summary>
    private Source SourceOf(Activity activity)
    {
        double rate = activity.Duration is null
            ? activity.Rate
            : (activity.Duration as ExponentialDistribution)?.Rate ?? 0;
        return new Source
        {
            Rate = rate,
            Speed = activity.Duration is null or ExponentialDistribution ? rate : double.MaxValue,
            Clock = activity.AgeingLump == Activity.NoAgeing ? Move.NoClock : ages.ClockOf(activity.AgeingLump),
            MayRecord = activity.IsUniform && forgetting is null,
        };
    }

    private void ListOutcomes(Activity activity, ref Source source)
    {
        if (activity.IsDeadline && !LeavesDeadlines)
            Obstacle = new Refusal(RefusalKind.HoldsForFixedTime);
        else if (activity is { IsDeadline: false, Duration: not (null or ExponentialDistribution) })
            Obstacle = new Refusal(RefusalKind.RepairNotExponential);
        if (source is { Rate: 0, Clock: Move.NoClock })
            return;

        List<Step>? steps = source.MayRecord ? [] : null;
        source.MayRecord = false;
        choices.Begin(source.Intensity);
        do
        {
            activity.Fire(choices);
            if (steps is not null && !Record(steps, choices.Weight / source.Intensity))
                steps = null;
            Dynamics.React(activity.Kind, choices);
            Obstacle ??= ages.ObstacleAfter(activity.Kind);
            if (choices.Weight > 0)
            {
                bool isLost = isFirstPassage && Dynamics.IsDown() && Dynamics.EndsMission(Dynamics.WasDown);
                Arrive(isLost, source.Clock, source.Rate);
            }
            Dynamics.Revert();
        } while (Obstacle is null && choices.Advance());

        AddSkipped(source.Clock, source.Rate);
        if (steps is not null && choices.Skipped == 0)
            source.Steps = [.. steps];
    }

    /// <summary>Notes an outcome that changes one field, and that no rule reacts to. False for any other.</summary>
    private bool Record(List<Step> steps, double chance)
    {
        var state = Dynamics.State;
        if (
            state.Vector.Changes is not [var (field, change)]
            || state.ChangedLumps is not [int lump]
            || Dynamics.MayReactTo(lump)
        )
            return false;
        var (word, added) = state.Vector.Packed(field, change);
        var backlog = recovery?.After(default, state.Vector.Changes) ?? default;
        steps.Add(new Step(chance, word, added, lump, state.Failed(lump) - state.Signals.Down[lump], backlog));
        return true;
    }

    /// <summary>Lists the outcomes of a uniform activity from its record. False if they must be run instead.</summary>
    private bool Replay(in Source source)
    {
        if (source.Steps is not { } steps || (isFirstPassage && MayEndMission(steps)))
            return false;
        ulong[] words = Dynamics.State.Vector.Words;
        foreach (ref readonly var step in steps.AsSpan())
        {
            double weight = source.Intensity * step.Chance;
            double time = recovery?.From(Backlog + step.Backlog) ?? 0;
            var target = List.Add(new Move(Fate.Followed, source.Clock, weight * source.Rate, weight, time));
            for (int word = 0; word < target.Length; word++)
                target[word] = words[word];
            target[step.Word] += step.Added;
            if (sorted is not null)
                Sort(target);
        }
        Outcomes += steps.Length;
        return true;
    }

    private bool MayEndMission(Step[] steps)
    {
        foreach (ref readonly var step in steps.AsSpan())
        {
            if (Dynamics.MayBeDownAfter(step.Lump, step.DownChange))
                return true;
        }
        return false;
    }

    /// <summary>Lists the move that the event under way has made.</summary>
    private void Arrive(bool isLost, int clock, double rate)
    {
        Outcomes++;
        if (
            List.Count > 2 * mostStates
            || Outcomes - outcomesBefore > OutcomesPerState * mostStates
            || Effort > MostEffort
        )
            Obstacle ??= new Refusal(RefusalKind.TooManyStates, module.ItemCount);
        if (isLost)
        {
            List.AddLost(new Move(Fate.Lost, clock, choices.Weight * rate, choices.Weight, 0));
            return;
        }

        forgetting?.Apply();
        var vector = Dynamics.State.Vector;
        double time = recovery?.From(recovery.After(Backlog, vector.Changes)) ?? 0;
        var target = List.Add(new Move(Fate.Followed, clock, choices.Weight * rate, choices.Weight, time));
        vector.Words.CopyTo(target);
        if (sorted is not null)
            Sort(target);
    }

    private void Sort(Span<ulong> state)
    {
        Effort += 4 * sorted!.Fields.Length;
        sorted.Load(state);
        sorted.Sort(module.Symmetries);
        sorted.Words.CopyTo(state);
    }

    private void BeginListing()
    {
        List.Clear();
        outcomesBefore = Outcomes;
    }

    private void AddSkipped(int clock, double rate)
    {
        if (choices.Skipped > 0)
            List.Add(new Move(Fate.Skipped, clock, choices.Skipped * rate, choices.Skipped, recovery?.Longest ?? 0));
    }

    /// <summary>
    /// One outcome of a uniform activity: what it adds to a word of the state, and to what follows from that.
    /// </summary>
    private readonly record struct Step(
        double Chance,
        int Word,
        ulong Added,
        int Lump,
        int DownChange,
        Backlog Backlog
    );

    /// <summary>An activity as a chain sees it.</summary>
    private struct Source
    {
        public double Intensity { get; set; }

        public double Rate { get; init; }

        /// <summary>The rate with a typical hazard added. It decides only what is explored.</summary>
        public double Speed { get; set; }

        public int Clock { get; init; }

        public bool MayRecord { get; set; }

        public Step[]? Steps { get; set; }
    }
}
