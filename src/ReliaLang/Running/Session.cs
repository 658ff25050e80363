using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Running;

/// <summary>
/// One check or run of a model: every declaration in every scenario, and then the reports and requirements.
/// </summary>
internal sealed class Session(BoundModel model, RunOptions options, DiagnosticBag diagnostics)
{
    public const string Base = "base";

    private readonly ParameterEnvironment written = new();
    private readonly Dictionary<(string Scenario, Mode Mode), ParameterEnvironment> entered = [];

    public Evaluator Evaluator { get; } =
        new(model, diagnostics, options.SolverOptions) { MostSamples = options.MostSamples };

    public BoundModel Model { get; } = model;

    public DiagnosticBag Diagnostics { get; } = diagnostics;

    public IEnumerable<string> Scenarios => DeclaredScenarios.Select(symbol => symbol.Name).Prepend(Base);

    public IEnumerable<string> Chosen =>
        Scenarios.Where(name => options.Scenarios.Count == 0 || options.Scenarios.Contains(name));

    private IEnumerable<DeclarationSymbol> DeclaredScenarios =>
        Model.OfKind(DeclarationKind.Scenario).Where(symbol => !symbol.IsBroken);

    private List<Setting> Settings => field ??= new OptionBinder(Model, Diagnostics).BindSettings(options);

    public void Check()
    {
        CheckChoices("scenario", options.Scenarios, Scenarios);
        CheckChoices("report", options.Reports, Model.OfKind(DeclarationKind.Report).Select(symbol => symbol.Name));
        // Functions first, so that a mistake in one is found there and not at each call.
        var declarations = Model
            .Declarations.Where(IsChecked)
            .OrderBy(symbol => symbol.Kind != DeclarationKind.Function)
            .ToList();
        foreach (string scenario in Scenarios)
        {
            if (!Enter(scenario, Mode.Check) && scenario != Base)
                continue;
            foreach (var symbol in declarations)
                Evaluator.Evaluate(symbol);
            CommonCauses.CheckTogether(Evaluator);
            Dependences.CheckTogether(Evaluator);
            Evaluator.Systems.Warnings.WarnOfRulesLeftOut();
        }
    }

    /// <summary>Checks the model for work that is done in a single scenario, and gives that scenario.</summary>
    public string CheckForOneScenario()
    {
        Check();
        if (options.Scenarios.Distinct().Count() > 1)
            ReportBadOption("this works in one scenario, but several are given", "name one, or none for base");
        return options.Scenarios.FirstOrDefault(Base);
    }

    public RunResult Run()
    {
        Check();
        var results = new List<Result>();
        var requirements = new List<Requirement>();
        Evaluator.Jobs = options.Jobs;
        foreach (var (scenario, symbol) in Agenda(Mode.Solve))
        {
            var (value, trace) = Evaluator.Evaluate(symbol);
            Evaluator.Systems.Warnings.WarnOfRulesLeftOut();
            if (value is Verdict verdict)
                requirements.Add(new Requirement(scenario, symbol, verdict));
            else if (value is not Unknown && !value.IsPending)
                results.Add(new Result(scenario, symbol, value, trace.Methods));
            else if (!Diagnostics.HasErrors)
                throw new InvalidOperationException($"'{symbol.Name}' has no value, and no error says why.");
        }
        return new RunResult(results, requirements, Diagnostics.InOrder())
        {
            FastPaths = Evaluator.Planner.Context.FastPathsTaken,
        };
    }

    /// <summary>Checks the model and, if it has no errors, does one shard's share of the work.</summary>
    /// <param name="onScenario">Is told the place of the scenario before each of its reports.</param>
    public void Share(IJobRunner work, Action<int> onScenario)
    {
        Check();
        if (Diagnostics.HasErrors)
            return;
        // A new session, because this one would give its pending values again without meeting the jobs in them.
        var walk = new Session(Model, options, new DiagnosticBag()) { Evaluator = { Jobs = work } };
        var places = walk.Chosen.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (var (scenario, symbol) in walk.Agenda(Mode.Check))
        {
            onScenario(places[scenario]);
            walk.Evaluator.Evaluate(symbol);
        }
    }

    /// <summary>
    /// Puts the evaluator in a scenario. Returns false if its replacements have a mistake, or are pending.
    /// </summary>
    public bool Enter(string scenario, Mode mode)
    {
        Evaluator.Mode = mode;
        var known = entered.GetValueOrDefault((scenario, mode)) ?? entered.GetValueOrDefault((scenario, Mode.Solve));
        if (known is not null)
        {
            Evaluator.Environment = known;
            return true;
        }

        var replaced = scenario == Base ? EvaluateSettings() : EvaluateScenario(scenario, mode);
        if (replaced is null)
            return false;
        var trace = replaced.Aggregate(default(Trace), (all, each) => all.And(each.Trace));
        string? name = scenario == Base ? null : scenario;
        Evaluator.Environment = new ParameterEnvironment(Evaluator.Environment, name, replaced);
        // Replacements that wait for no solver serve every mode.
        entered[(scenario, trace.Mode > Mode.Solve ? mode : Mode.Solve)] = Evaluator.Environment;
        return true;
    }

    /// <summary>Reports a mistake in what the caller asked for, which has no place in the model.</summary>
    public void ReportBadOption(string message, Advice help) =>
        Diagnostics.Report(DiagnosticKind.BadOption, Location.StartOf(Model.Main.Tree.Source.Path), message, help);

    /// <summary>A scenario is checked when it is entered. What an imported file asks for is not in the model.</summary>
    private bool IsChecked(DeclarationSymbol symbol)
    {
        bool isRequest = symbol.Kind is DeclarationKind.Require or DeclarationKind.Report;
        return symbol.Kind != DeclarationKind.Scenario && (!isRequest || symbol.File == Model.Main);
    }

    private bool IsAskedFor(DeclarationSymbol symbol)
    {
        if (symbol.Kind != DeclarationKind.Report)
            return symbol.Kind == DeclarationKind.Require;
        return options.Reports.Count == 0 || options.Reports.Contains(symbol.Name);
    }

    /// <summary>The caller's new values of params, worked out in the model as it is written.</summary>
    private Replacement[] EvaluateSettings()
    {
        Evaluator.Environment = written;
        return Evaluator.Replacements.Of(Settings.ConvertAll(setting => (setting.Param, setting.Value)), null);
    }

    /// <summary>A scenario's new values of params, worked out in base; null if they cannot be.</summary>
    private Replacement[]? EvaluateScenario(string scenario, Mode mode)
    {
        Enter(Base, mode);
        var declared = DeclaredScenarios.First(symbol => symbol.Name == scenario);
        if (Evaluator.Evaluate(declared).Value is not ScenarioValue { Replacements: var replacements })
            return null;

        var replaced = Array.ConvertAll(replacements, each => each.Param);
        foreach (var setting in Settings.Where(setting => !replaced.Contains(setting.Param)))
        {
            var given = Evaluator.Environment.ReplacementOf(setting.Param)!.Value.Replacement;
            Evaluator.Replacements.WarnOfOldValue(given, setting.Value.At, replaced, $"in scenario {scenario}");
        }
        return replacements;
    }

    /// <summary>
    /// Each report and requirement that is asked for, with the evaluator in its scenario. There are none after an
    /// error in the check.
    /// </summary>
    private IEnumerable<(string Scenario, DeclarationSymbol Symbol)> Agenda(Mode mode)
    {
        if (Diagnostics.HasErrors)
            yield break;
        string[] scenarios = [.. Chosen];
        var wanted = Model.Main.Declarations.Where(IsAskedFor).ToList();
        int total = scenarios.Length * wanted.Count;
        int done = 0;
        foreach (string scenario in scenarios)
        {
            if (!Enter(scenario, mode))
                continue;
            foreach (var symbol in wanted)
            {
                options.Progress?.Report(new RunProgress(scenario, symbol.Name, done, total));
                done++;
                yield return (scenario, symbol);
            }
        }
    }

    private void CheckChoices(string kind, IEnumerable<string> chosen, IEnumerable<string> known)
    {
        if (Diagnostics.HasErrors)
            return;
        foreach (string name in chosen.Except(known))
            ReportBadOption($"the model has no {kind} '{name}'", Wording.Suggest(name, known, $"its {kind}s are"));
    }
}
