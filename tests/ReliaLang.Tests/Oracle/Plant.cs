namespace ReliaLang.Tests.Oracle;

/// <summary>A system as its author would declare it. Times are in hours and rates per hour.</summary>
internal sealed record Plant(string Top, IReadOnlyList<Declaration> Structure)
{
    public IReadOnlyList<Maintenance> Maintenance { get; init; } = [];
    public IReadOnlyList<CcfGroup> CcfGroups { get; init; } = [];

    public IReadOnlyList<Stock> Stocks { get; init; } = [];

    public IReadOnlyList<Stress> Stresses { get; init; } = [];

    public IReadOnlyList<Trigger> Triggers { get; init; } = [];
}

internal abstract record Declaration(string Name, IReadOnlyList<string> Members);

internal sealed record Part(string Name) : Declaration(Name, [])
{
    public double? FailureRate { get; init; }
    public Weibull? Wear { get; init; }
    public double? RepairRate { get; init; }
    public double? Probability { get; init; }
    public double Detected { get; init; } = 1;

    public double? DelayRate { get; init; }

    public double? Dormancy { get; init; }

    public double? Capacity { get; init; }

    /// <summary>When set, it is a chain that can be sound, worn or failed.</summary>
    public Machine? Machine { get; init; }

    public bool CanFail => FailureRate is not null || Wear is not null;
}

/// <summary>A worn machine delivers half, and fails three times as fast.</summary>
internal sealed record Machine(double WearRate, double? ServiceRate);

internal sealed record Weibull(double Shape, double Scale)
{
    public double Hazard(double age) => Shape / Scale * Math.Pow(age / Scale, Shape - 1);

    public double CumulativeHazard(double age) => Math.Pow(age / Scale, Shape);
}

internal sealed record Block(string Name, int Needed, IReadOnlyList<string> Members) : Declaration(Name, Members)
{
    /// <summary>When set, the only member is a pattern.</summary>
    public int? Copies { get; init; }
    public double SpareFactor { get; init; } = 1;
    public double StartFailure { get; init; }
    public int? Crews { get; init; }
    public bool Stops { get; init; }

    /// <summary>Whether it says 'standby:' even if that is hot.</summary>
    public bool StatesStandby { get; init; }

    public bool IsExclusive { get; init; }

    public double? HoldsFor { get; init; }

    public double? Capacity { get; init; }

    /// <summary>When set, it is a network from node 0 to node 1, with a link for each member.</summary>
    public IReadOnlyList<(int From, int To)>? Links { get; init; }

    public bool IsDirected { get; init; }

    public bool IsSeries => Copies is null && Needed > 1 && Needed == Members.Count;

    public bool SpeaksOfSpares => StatesStandby || IsExclusive || SpareFactor != 1;
}

internal enum Gate
{
    And,
    Or,
    Xor,
    Not,
    AtLeastTwo,
    InOrder,
    Before,
    Ever,
    Worn,
    InUse,
    OutOfStock,
    ShortOf,
    During,
}

internal sealed record Fault(string Name, Gate Gate, IReadOnlyList<string> Members) : Declaration(Name, Members)
{
    public double Demand { get; init; }

    public string? Stock { get; init; }

    public (int From, int To, int? Every) Phase { get; init; }
}

internal sealed record Stock(string Name, IReadOnlyList<string> Of, int Count, double ResupplyRate);

internal sealed record Stress(string Name, IReadOnlyList<string> Of, string When, double Factor);

internal sealed record Trigger(string Name, IReadOnlyList<string> Of, string When, double Probability);

internal enum Effect
{
    Renew,
    Restore,
    Test,
}

/// <summary>Dates are whole hours, so whether two coincide is never a matter of rounding.</summary>
internal sealed record Maintenance(string Name, IReadOnlyList<string> Of, int Every, Effect Effect)
{
    public int First { get; init; } = Every;
    public int Duration { get; init; }
    public double Coverage { get; init; } = 1;
}

internal sealed record CcfGroup(string Name, IReadOnlyList<string> Of, CcfModel Model, IReadOnlyList<double> Factors);

internal enum CcfModel
{
    Beta,
    Mgl,
    AlphaStaggered,
    AlphaTogether,
}
