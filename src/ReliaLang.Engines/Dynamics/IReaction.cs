namespace ReliaLang.Engines.Dynamics;

/// <summary>The order in which things follow an event. None of them takes any time.</summary>
internal enum Stage
{
    /// <summary>Parts and shared spares are handed out. This belongs to the event itself.</summary>
    Allocation,

    /// <summary>The order of failures is noted, so all that comes from here on is later than the event.</summary>
    Order,

    /// <summary>Triggers see their conditions.</summary>
    Triggers,

    /// <summary>Spares are started, and may fail to.</summary>
    Starts,

    /// <summary>The items of triggers fail, one at a time.</summary>
    Strikes,

    /// <summary>For what must see only states that last.</summary>
    Rest,
}

/// <summary>Follows an event with further changes.</summary>
internal interface IReaction
{
    Stage Stage => Stage.Starts;

    /// <summary>Whether it can take one of its rule's items down for good, if that has no repair.</summary>
    bool MayFail => true;

    /// <summary>
    /// Called once after an event that changes any item that the rule acts on or reads, before it reacts.
    /// </summary>
    void Notice() { }

    /// <summary>Takes one step, and says whether it did. Reactions go on until none takes a step.</summary>
    bool React(IChooser chooser);
}
