namespace ReliaLang.Engines;

/// <summary>
/// The short cuts that stand in for one general chain, or for a plain simulation. Each lists what it supports, and is
/// passed over for anything else. A run notes those that it took, so that a test can show that it reaches them all.
/// </summary>
[Flags]
internal enum FastPath
{
    None = 0,
    LoneItem = 1 << 0,
    CrewPool = 1 << 1,
    CountedItems = 1 << 2,
    SortedSubBlocks = 1 << 3,
    IndependentCommonCauses = 1 << 4,
    SeriesOfFirstPassages = 1 << 5,
    NothingRecovers = 1 << 6,
    TimeToAbsorption = 1 << 7,
    RepeatingPeriod = 1 << 8,
    PeriodMatrix = 1 << 9,
    ExactRest = 1 << 10,
    RegenerativeCycles = 1 << 11,
    SampledTree = 1 << 12,
    LikeliestStates = 1 << 13,
    RenewalEquations = 1 << 14,
    Forgetting = 1 << 15,
}
