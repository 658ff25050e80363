using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>What a module needs to know of a rule.</summary>
internal interface IRule
{
    /// <summary>Its dates, if it has any. While a date with a duration lasts, the rule's items are out.</summary>
    Timing? Timing { get; }

    /// <summary>The greatest value of each counter that it keeps in the state. All start at 0.</summary>
    ValueArray<int> CounterLimits { get; }

    /// <summary>Whether the state of those in its queue bears on what it does to the others.</summary>
    bool ReadsItsQueue { get; }

    /// <summary>
    /// Whether it is one of the rules that keep no past, fail nothing at time 0, and can harm only through a failure or
    /// an outage. Several short cuts rest on that.
    /// </summary>
    bool IsOrdinary { get; }

    /// <summary>Whether its counters and flags are as at the start whenever nothing is failed.</summary>
    bool ForgetsWhenSound { get; }

    /// <summary>What applies it to one state after another; null if another rule's runner does that for both.</summary>
    RuleRunner? Run(ModuleRule placed, ModuleDynamics dynamics);

    /// <summary>Says the worst that it can do in any state. False if it cannot, which rules some bounds out.</summary>
    bool Describe(ModuleRule placed, WorstCase worst);
}

/// <summary>A rule at work. The chain explorer and the simulator know a rule only through this.</summary>
internal abstract class RuleRunner
{
    /// <summary>The events that the rule adds to those of the items.</summary>
    public virtual IEnumerable<Activity> Activities => [];

    /// <summary>The signals that <see cref="Govern"/> reads; null for all that the rule touches.</summary>
    public virtual int[]? Reads => null;

    public virtual IEnumerable<IReaction> Reactions => this is IReaction own ? [own] : [];

    /// <summary>Sets its flags as they are while everything is sound.</summary>
    public virtual void Prepare() { }

    /// <summary>Changes the state at time 0.</summary>
    public virtual void Start(IChooser chooser) { }

    /// <summary>
    /// Hears that one of <see cref="Reads"/> may have changed, just before <see cref="Govern"/>. With this, a rule over
    /// many items need not look at them all after each event.
    /// </summary>
    public virtual void Update(int place) { }

    /// <summary>
    /// Given what is down, sets what waits, what is stopped and what is in repair. What it sets stands until it is
    /// called again, which is when anything that it reads has changed.
    /// </summary>
    public virtual void Govern() { }

    /// <summary>Changes the state at the end of one of the rule's dates.</summary>
    public virtual void TakeEffect() { }

    /// <summary>Whether it stopped a lumped group before the event under way, and still does.</summary>
    public virtual bool KeepsStopped(int lump) => false;

    /// <summary>Given some signals that stay down once they are, any more that do.</summary>
    public virtual IEnumerable<int> LastingSignals(bool[] isLasting) => [];

    /// <summary>A signal that stays down, and so keeps the rule's flag as it is for ever; null if none does.</summary>
    public virtual int? FixingSignal(Forgetting known) => null;
}
