using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Dynamics;

internal enum EventKind
{
    Failure,
    Repair,
    ChainMove,
    Date,

    /// <summary>Time 0, after what is failed from the start has been drawn.</summary>
    Start,
}

internal static class EventKinds
{
    extension(EventKind kind)
    {
        /// <summary>Whether a spare that takes over in its wake must be started.</summary>
        public bool CallsSpares =>
            kind switch
            {
                EventKind.Failure or EventKind.Date => true,
                EventKind.Repair or EventKind.ChainMove or EventKind.Start => false,
            };
    }
}

/// <summary>
/// One source of events, as in a stochastic activity network. It comes either at a hazard, which is a constant rate
/// and perhaps an item's ageing, or at the end of a piece of work.
/// </summary>
internal abstract class Activity(EventKind kind)
{
    public const int NoAgeing = -1;

    public EventKind Kind { get; } = kind;

    /// <summary>The constant hazard at an intensity of 1.</summary>
    public double Rate { get; init; }

    /// <summary>The lumped group whose ageing adds to the hazard.</summary>
    public int AgeingLump { get; init; } = NoAgeing;

    /// <summary>How long the work takes. Work that is interrupted goes on later from where it was.</summary>
    public Distribution? Duration { get; init; }

    /// <summary>
    /// The signals on whose status its intensity depends; null if it must be asked again after every event.
    /// </summary>
    public virtual int[]? Reads => null;

    /// <summary>Whether it has the same outcomes in every state: the same changes, with the same chances.</summary>
    public virtual bool IsUniform => false;

    /// <summary>
    /// Whether there is work to finish, even if it has to wait. If not, any that was begun is forgotten.
    /// </summary>
    public virtual bool HasWork => true;

    /// <summary>Whether its intensity counts pieces of work that each have a length of their own.</summary>
    public virtual bool RunsSideBySide => false;

    /// <summary>Whether it is a fixed time that runs out, and so comes after other work that ends with it.</summary>
    public virtual bool IsDeadline => false;

    /// <summary>The lumped group whose course it is, if a warm-up must see it come.</summary>
    public virtual int? Counted => AgeingLump == NoAgeing ? null : AgeingLump;

    /// <summary>How many of its pieces of work the maintenance under way has made needless.</summary>
    public virtual int Dropped() => 0;

    /// <summary>
    /// What multiplies the hazard in the present state, or how many pieces of work go on; 0 for none.
    /// </summary>
    public abstract double Intensity();

    public abstract void Fire(IChooser chooser);
}
