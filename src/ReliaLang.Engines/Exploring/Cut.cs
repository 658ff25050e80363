namespace ReliaLang.Engines.Exploring;

/// <summary>
/// How a chain is truncated: whatever leads out of some states goes to a sink, and is said to escape.
/// </summary>
/// <param name="LeastChance">Outcomes of one event that are less likely escape without being listed.</param>
/// <param name="Recovery">Bounds the time that an escape takes to come back, if that is wanted.</param>
/// <param name="Start">A state to start from, in place of those of time 0.</param>
internal sealed record Cut(double LeastChance, RecoveryBound? Recovery, ulong[]? Start);
