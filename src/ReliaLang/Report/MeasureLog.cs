using System.Numerics;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Running;

namespace ReliaLang.Report;

/// <summary>A system that a run followed through time.</summary>
/// <param name="With">The params that 'with' had replaced, in words; empty if there were none.</param>
internal sealed record TimedMeasure(string Subject, string Scenario, string With, Question Question)
{
    public string Variant => $"{Scenario} {With}".TrimEnd();

    public bool IsSurvival => Question.Query.IsAboutFirstFailure;

    public double Horizon => Question.Query.Horizon!.Value;
}

/// <summary>
/// Notes which systems a run measures, and how far in time, since those are the curves worth drawing.
/// </summary>
internal sealed class MeasureLog(IProgress<RunProgress>? progress) : IProgress<RunProgress>
{
    /// <summary>A sweep or a search may solve millions, and each holds its plant.</summary>
    private const int MostUnderWith = 2000;

    private const int MostSpreads = 50;

    private Evaluator? evaluator;
    private string scenario = "";
    private ParameterEnvironment? scenarioParams;
    private int underWith;

    public List<TimedMeasure> Measures { get; } = [];

    public List<(string Variant, Spread Spread)> Spreads { get; } = [];

    public RunResult Run(Session session)
    {
        evaluator = session.Evaluator;
        evaluator.OnSolved = Note;
        evaluator.OnSampled = Note;
        var run = session.Run();
        evaluator.OnSolved = null;
        evaluator.OnSampled = null;
        return run;
    }

    public void Report(RunProgress value)
    {
        scenario = value.Scenario;
        scenarioParams = evaluator?.Environment;
        progress?.Report(value);
    }

    private static bool HasCurve(Query query) =>
        query is Instants or MeanOver or FirstCrossing
        && query is { Horizon: > 0, Subject: not (Metric.Degraded or Metric.Frequency) };

    private void Note(Spread spread)
    {
        if (scenarioParams is not null && Spreads.Count < MostSpreads)
            Spreads.Add(($"{scenario} {Replaced()}".TrimEnd(), spread));
    }

    private void Note(SolvedMeasure measure)
    {
        var call = measure.Call;
        if (
            scenarioParams is null
            || !measure.IsPlanned
            || measure.Question is not { } question
            || !HasCurve(question.Query)
        )
            return;
        if (call.Evaluator.Environment != scenarioParams && ++underWith > MostUnderWith)
            return;

        string subject = call.Has("within") ? $"{call["x"]} within {call["within"]}" : $"{call["x"]}";
        Measures.Add(new TimedMeasure(subject, scenario, Replaced(), question));
    }

    /// <summary>What 'with' has replaced within the scenario, in words.</summary>
    private string Replaced()
    {
        var own = evaluator!
            .Environment.Describe(BigInteger.MinusOne)
            .Except(scenarioParams!.Describe(BigInteger.MinusOne));
        return string.Join(", ", own.Where(words => words.StartsWith("with ", StringComparison.Ordinal)))
            .Replace(", with ", ", ");
    }
}
