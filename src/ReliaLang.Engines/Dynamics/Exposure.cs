namespace ReliaLang.Engines.Dynamics;

/// <summary>How far the working items of a lumped group are exposed to failure.</summary>
internal struct Exposure
{
    /// <summary>What multiplies the hazard of all the items.</summary>
    public double HazardFactor { get; set; }

    /// <summary>How fast an age runs, if it runs only in service.</summary>
    public double AgeingSpeed { get; set; }

    /// <summary>How many wait as spares beside others of the group that run.</summary>
    public int Spares { get; set; }

    /// <summary>What further multiplies the hazard of those.</summary>
    public double SpareFactor { get; set; }

    /// <summary>Whether nothing can fail the items, not even a common cause.</summary>
    public bool IsStopped { get; set; }
}
