using System.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Evaluating;
using ReliaLang.Running;

namespace ReliaLang.Report;

/// <summary>A system that a run followed through time.</summary>
/// <param name="With">The params that 'with' had replaced, in words; empty if there were none.</param>
internal sealed record TimedMeasure(
    string Subject,
    bool IsSurvival,
    string Scenario,
    string With,
    Plant Plant,
    double Horizon
)
{
    public string Variant => $"{Scenario} {With}".TrimEnd();
}

/// <summary>Notes which systems a run measures, and how far in time, since those are the curves worth drawing.</summary>
internal sealed class MeasureLog(IProgress<RunProgress> progress) : IProgress<RunProgress>
{
    // A sweep or a search may solve millions, and each holds its plant.
    private const int MostUnderWith = 2000,
        MostSpreads = 50;

    private Evaluator? evaluator;
    private (string Name, ParameterEnvironment? Environment) scenario;
    private int underWith;

    public List<TimedMeasure> Measures { get; } = [];

    public List<(string Variant, Spread Spread)> Spreads { get; } = [];

    public RunResult Run(Session session)
    {
        (evaluator = session.Evaluator).Systems.OnSolved = Note;
        evaluator.OnSampled = spread =>
            Spreads.AddRange(
                Spreads.Count < MostSpreads && scenario.Environment is not null
                    ? [($"{scenario.Name} {Replaced()}".TrimEnd(), spread)]
                    : []
            );
        var run = session.Run();
        (evaluator.Systems.OnSolved, evaluator.OnSampled) = (null, null);
        return run;
    }

    public void Report(RunProgress value)
    {
        scenario = (value.Scenario, evaluator?.Environment);
        progress.Report(value);
    }

    private void Note(SolvedMeasure measure)
    {
        var call = measure.Call;
        bool isSurvival = call.Name is "reliability" or "unreliability",
            isUnderWith = call.Evaluator.Environment != scenario.Environment;
        if (
            scenario.Environment is null
            || !(isSurvival || call.Name is "unavailability" or "availability" or "probability" or "first_time")
        )
            return;
        double horizon = call.Horizon;
        if (horizon <= 0 || !double.IsFinite(horizon) || (isUnderWith && ++underWith > MostUnderWith))
            return;

        Measures.Add(
            new TimedMeasure(
                call.Has("within") ? $"{call["x"]} within {call["within"]}" : $"{call["x"]}",
                isSurvival,
                scenario.Name,
                Replaced(),
                measure.Plant,
                horizon
            )
        );
    }

    /// <summary>What 'with' has replaced within the scenario, in words.</summary>
    private string Replaced() =>
        string.Join(
                ", ",
                evaluator!
                    .Environment.Describe(BigInteger.MinusOne)
                    .Except(scenario.Environment!.Describe(BigInteger.MinusOne))
                    .Where(words => words.StartsWith("with ", StringComparison.Ordinal))
            )
            .Replace(", with ", ", ");
}
