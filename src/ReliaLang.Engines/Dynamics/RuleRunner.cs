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
}

/// <summary>A runner that follows an event with further changes, which take no time.</summary>
internal interface IReaction
{
    /// <summary>
    /// Called once after an event that changes any item that the rule acts on or reads, before it reacts.
    /// </summary>
    void Notice(EventKind kind);

    /// <summary>Takes one step, and says whether it did. Reactions go on until none takes a step.</summary>
    bool React(IChooser chooser);
}
