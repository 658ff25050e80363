using ReliaLang.Engines.Simulation;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>What one 'uncertainty' drew and found, for those who draw it.</summary>
/// <param name="Results">Of the first samples, in their order. Those are a random choice of all.</param>
internal sealed record Spread(
    Text.Location Expression,
    int Samples,
    RecordValue Summary,
    double[] Results,
    (string Param, LatinHypercube Axis)[] Draws
);
