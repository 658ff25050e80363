namespace ReliaLang.Engines.Exploring;

/// <summary>What a chain is built to answer, beyond the probability of each class of states.</summary>
[Flags]
internal enum Purpose
{
    Probabilities = 0,

    /// <summary>The flows between classes.</summary>
    Flows = 1,

    /// <summary>The failures of the one output that happen at maintenance dates.</summary>
    FailuresAtDates = 2,

    /// <summary>The one output's first failure leads to a sink.</summary>
    FirstPassage = 4,

    /// <summary>One more output, which is down while any item under the target is failed.</summary>
    Degradation = 8,
}
