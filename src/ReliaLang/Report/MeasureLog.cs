using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>A system that a run followed through time.</summary>
/// <param name="With">The params that 'with' had replaced, in words; empty if there were none.</param>
internal sealed record TimedMeasure(string Subject, string Scenario, string With, Question Question)
{
    public string Variant => $"{Scenario} {With}".TrimEnd();

    /// <summary>Null unless it is a mean probability of failure on demand.</summary>
    public MeanLevel? Demand { get; init; }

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
    private const int MostInFirstScenario = 200;

    private Evaluator? evaluator;
    private string scenario = "";
    private ParameterEnvironment? scenarioParams;
    private int underWith;
    private string result = "";
    private string? firstScenario;

    public List<TimedMeasure> Measures { get; } = [];

    /// <summary>Each 'uncertainty', with the report or requirement that asked for it.</summary>
    public List<(string Result, string Variant, Spread Spread)> Spreads { get; } = [];

    public List<LoggedMeasure> InFirstScenario { get; } = [];

    /// <summary>Those measures of the first scenario that no 'with' has changed.</summary>
    public List<LoggedMeasure> AsWritten => InFirstScenario.FindAll(each => each.With.Length == 0);

    /// <summary>The subjects whose PFH is asked for, which shows that they are in high demand.</summary>
    public HashSet<string> InHighDemand { get; } = [];

    /// <summary>A sentence for whatever could be taken for the result of an 'uncertainty'.</summary>
    public string AtPointValues =>
        Spreads.Count == 0
            ? ""
            : " Uncertain parameters are at their point values here, so an uncertainty analysis can give a "
                + "higher mean.";

    public static string SubjectOf(SolvedMeasure measure)
    {
        var call = measure.Call;
        string subject = call.Has("within") ? $"{call["x"]} within {call["within"]}" : $"{call["x"]}";

        // One expression in a loop or a function is another system in each turn.
        var variables = new List<string>();
        var scope = ((call["x"] as SystemValue)?.Origin as ExpressionOrigin)?.Scope;
        for (; scope?.Variable is { } variable; scope = scope.Outer)
            variables.Insert(0, $"{variable.Name} = {Wording.Short($"{scope.Value}")}");
        return variables.Count == 0 ? subject : $"{subject}, where {string.Join(", ", variables)}";
    }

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
        firstScenario ??= scenario;
        result = value.Name;
        scenarioParams = evaluator?.Environment;
        progress?.Report(value);
    }

    private static bool HasCurve(Query query) =>
        query is Instants or MeanOver or FirstCrossing
        && query is { Horizon: > 0, Subject: not (Metric.Degraded or Metric.Frequency) };

    /// <summary>A mean unavailability may be a PFD if the system is tested, and mostly hides its failures.</summary>
    private static MeanLevel? DemandOf(SolvedMeasure measure)
    {
        if (
            measure
            is not {
                Question.Query: MeanOver { Metric: Metric.Unavailability } span,
                Result.Value: Quantity { Number: > 0 } mean
            }
        )
            return null;
        if (!measure.Plant.RulesOf<Maintenance>().Any(plan => plan.Rule.Effect == Effect.Test))
            return null;

        var items = measure.System.Expansion.HeldItems.FindAll(item => item.Behaviour.CanFail);
        int hiding = items.Count(item => item.Behaviour.Detected < 1);
        bool hidesFailures = hiding > 0 && 2 * hiding >= items.Count && items.TrueForAll(item => item.Capacity is null);
        return hidesFailures ? new MeanLevel(span.From, span.To, mean.Number) : null;
    }

    private void Note(Spread spread)
    {
        if (scenarioParams is not null && Spreads.Count < MostSpreads)
            Spreads.Add((result, $"{scenario} {Replaced()}".TrimEnd(), spread));
    }

    private void Note(SolvedMeasure measure)
    {
        if (scenarioParams is null)
            return;
        string with = Replaced();
        if (with.Length > 0 && ++underWith > MostUnderWith)
            return;
        if (measure.Question?.Plant.CountsHiddenOnly == true)
            InHighDemand.Add(SubjectOf(measure));
        int room = with.Length == 0 ? MostInFirstScenario : MostInFirstScenario / 2;
        if (scenario == firstScenario && InFirstScenario.Count < room)
            InFirstScenario.Add(new LoggedMeasure(result, measure, with));
        if (!measure.IsPlanned || measure.Question is not { } question || !HasCurve(question.Query))
            return;

        Measures.Add(new TimedMeasure(SubjectOf(measure), scenario, with, question) { Demand = DemandOf(measure) });
    }

    /// <summary>What 'with' has replaced within the scenario, of the params that were read, in words.</summary>
    private string Replaced()
    {
        var read = evaluator!.Trace.Params & evaluator.Environment.ReplacedBetween(scenarioParams!);
        if (read.IsZero)
            return "";
        var own = evaluator.Environment.Describe(read).Except(scenarioParams!.Describe(read));
        return string.Join(", ", own.Where(words => words.StartsWith("with ", StringComparison.Ordinal)))
            .Replace(", with ", ", ");
    }
}
