namespace ReliaLang.Tests.Oracle;

/// <summary>A system as its author would declare it. Times are in hours and rates per hour.</summary>
internal sealed record Plant(string Top, IReadOnlyList<Declaration> Structure)
{
    public IReadOnlyList<Maintenance> Maintenance { get; init; } = [];
    public IReadOnlyList<CcfGroup> CcfGroups { get; init; } = [];
}

internal abstract record Declaration(string Name, IReadOnlyList<string> Members);

internal sealed record Part(string Name) : Declaration(Name, [])
{
    public double? FailureRate { get; init; }
    public Weibull? Wear { get; init; }
    public double? RepairRate { get; init; }
    public double? Probability { get; init; }
    public double Detected { get; init; } = 1;

    public bool CanFail => FailureRate is not null || Wear is not null;
}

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
}

internal enum Gate
{
    And,
    Or,
    Xor,
    Not,
    AtLeastTwo,
}

internal sealed record Fault(string Name, Gate Gate, IReadOnlyList<string> Members) : Declaration(Name, Members);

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
