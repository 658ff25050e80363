using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Running;

/// <summary>One check or run of a model: every declaration in every scenario, and then the reports and requirements.</summary>
internal sealed class Session(BoundModel model, RunOptions options, DiagnosticBag diagnostics)
{
    public const string Base = "base";

    private readonly ParameterEnvironment written = new();

    public Evaluator Evaluator { get; } =
        new(model, diagnostics)
        {
            MostSamples = options.MostSamples,
            Systems = { Analyst = { Diagrams = { Limits = options.DiagramLimits } } },
        };

    public BoundModel Model { get; } = model;

    public DiagnosticBag Diagnostics { get; } = diagnostics;

    public IEnumerable<string> Scenarios =>
        Model
            .OfKind(DeclarationKind.Scenario)
            .Where(symbol => !symbol.IsBroken)
            .Select(symbol => symbol.Name)
            .Prepend(Base);

    public IEnumerable<string> Chosen =>
        Scenarios.Where(name => options.Scenarios.Count == 0 || options.Scenarios.Contains(name));

    private List<(DeclarationSymbol Param, ExpressionSyntax Value)> Settings => field ??= BindSettings();

    private Dictionary<(string, Mode), ParameterEnvironment> Entered { get; } = [];

    public void Check()
    {
        CheckChoices("scenario", options.Scenarios, Scenarios);
        CheckChoices("report", options.Reports, Model.OfKind(DeclarationKind.Report).Select(symbol => symbol.Name));
        // Functions first, so that a mistake in one is found there and not at each call.
        var declarations = Model
            .Declarations.Where(symbol =>
                symbol.Kind is not (DeclarationKind.Scenario or DeclarationKind.Require or DeclarationKind.Report)
                || symbol.File == Model.Main
            )
            .Where(symbol => symbol.Kind != DeclarationKind.Scenario)
            .OrderBy(symbol => symbol.Kind != DeclarationKind.Function)
            .ToList();
        foreach (string scenario in Scenarios)
        {
            if (!Enter(scenario, Mode.Check) && scenario != Base)
                continue;
            foreach (var symbol in declarations)
                Evaluator.Evaluate(symbol);
            CommonCauses.CheckTogether(Evaluator);
            Evaluator.Systems.WarnOfRulesLeftOut();
        }
    }

    public RunResult Run()
    {
        Check();
        var (results, requirements) = (new List<Result>(), new List<Requirement>());
        Evaluator.Jobs = options.Jobs;
        foreach (var (scenario, symbol) in Agenda(Mode.Solve))
        {
            var (value, trace) = Evaluator.Evaluate(symbol);
            if (value is Verdict verdict)
                requirements.Add(new Requirement(scenario, symbol, verdict));
            else if (value is not Unknown && !value.IsPending)
                results.Add(new Result(scenario, symbol, value, trace.Methods));
            else if (!Diagnostics.HasErrors)
                throw new InvalidOperationException($"'{symbol.Name}' has no value, and no error says why.");
        }
        return new RunResult(results, requirements, Diagnostics.InOrder());
    }

    /// <summary>Checks the model and, if it has no errors, does one shard's share of the work.</summary>
    public IReadOnlyList<Diagnostic> Share(Sharing.ShardWork work)
    {
        Check();
        if (Diagnostics.HasErrors)
            return Diagnostics.InOrder();
        // A new session, because this one would give its pending values again without meeting the jobs in them.
        var walk = new Session(Model, options, new DiagnosticBag()) { Evaluator = { Jobs = work } };
        var places = walk.Chosen.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (var (scenario, symbol) in walk.Agenda(Mode.Check))
        {
            work.Scenario = places[scenario];
            walk.Evaluator.Evaluate(symbol);
        }
        return Diagnostics.InOrder();
    }

    /// <summary>Puts the evaluator in a scenario. Returns false if its replacements have a mistake, or are pending.</summary>
    public bool Enter(string scenario, Mode mode)
    {
        if (
            Entered.TryGetValue((scenario, mode), out var known)
            || Entered.TryGetValue((scenario, Mode.Solve), out known)
        )
        {
            (Evaluator.Environment, Evaluator.Mode) = (known, mode);
            return true;
        }

        (DeclarationSymbol, Evaluated)[] replaced;
        if (scenario == Base)
        {
            (Evaluator.Environment, Evaluator.Mode) = (written, mode);
            replaced =
            [
                .. Settings.Select(each =>
                    (
                        each.Param,
                        Evaluator.Traced(() =>
                            Evaluator.Guarded(each.Value.At, () =>
                                Evaluator.Expressions.Replacing(
                                    each.Param,
                                    Evaluator.Expressions.Evaluate(each.Value, null)
                                )
                            )
                        )
                    )
                ),
            ];
        }
        else
        {
            Enter(Base, mode);
            var (values, trace) = Evaluator.Evaluate(
                Model.OfKind(DeclarationKind.Scenario).First(symbol => symbol.Name == scenario && !symbol.IsBroken)
            );
            if (values is not RecordValue record)
                return false;
            replaced = [.. record.Names.Select(name => (Model.Main.Values[name], new Evaluated(record[name], trace)))];
        }
        Evaluator.Environment = new ParameterEnvironment(
            Evaluator.Environment,
            scenario == Base ? null : scenario,
            replaced
        )
        {
            Read = replaced.Aggregate(default(Trace), (all, each) => all.And(each.Item2.Trace)).Params,
        };
        Entered[(scenario, replaced.Any(each => each.Item2.Trace.Mode > Mode.Solve) ? mode : Mode.Solve)] =
            Evaluator.Environment;
        return true;
    }

    /// <summary>Each report and requirement that is asked for, with the evaluator in its scenario. There are none after an error in the check.</summary>
    private IEnumerable<(string Scenario, DeclarationSymbol Symbol)> Agenda(Mode mode)
    {
        string[] scenarios = Diagnostics.HasErrors ? [] : [.. Chosen];
        var wanted = Model
            .Main.Declarations.Where(symbol =>
                symbol.Kind == DeclarationKind.Require
                || (
                    symbol.Kind == DeclarationKind.Report
                    && (options.Reports.Count == 0 || options.Reports.Contains(symbol.Name))
                )
            )
            .ToList();
        int done = 0;
        foreach (string scenario in scenarios.Where(scenario => Enter(scenario, mode)))
        {
            foreach (var symbol in wanted)
            {
                options.Progress?.Report(
                    new RunProgress(scenario, symbol.Name, done++, scenarios.Length * wanted.Count)
                );
                yield return (scenario, symbol);
            }
        }
    }

    /// <summary>Reads an expression from the command line as if it stood in the model.</summary>
    public ExpressionSyntax? Bind(string option, string text) => Bind(new SourceText(option, text), out _);

    private ExpressionSyntax? Bind(SourceText source, out ExpressionBinder binder)
    {
        var holder = new DeclarationSymbol(
            new DeclarationSyntax(new Location(source, 0, 0), DeclarationKind.Let, "let", null),
            Model.Main,
            -1
        );
        var expression = Parser.ParseExpression(source, Diagnostics);
        (binder = new ExpressionBinder(Model, holder, Diagnostics)).Bind(expression);
        return expression;
    }

    private List<(DeclarationSymbol, ExpressionSyntax)> BindSettings()
    {
        var bound = new List<(DeclarationSymbol, ExpressionSyntax)>();
        foreach (var (name, text) in options.Settings)
        {
            var value = Bind(new SourceText($"--set {name}", text), out var binder);
            if (
                binder.BindParam(
                    new NameSyntax(new Location(new SourceText("--set", name), 0, name.Length), name.Trim('`'))
                )
                    is { } param
                && value is not null
            )
                bound.Add((param, value));
        }
        return bound;
    }

    private void CheckChoices(string kind, IEnumerable<string> chosen, IEnumerable<string> known)
    {
        foreach (string name in Diagnostics.HasErrors ? [] : chosen.Except(known))
            Diagnostics.Report(
                DiagnosticKind.BadOption,
                Location.StartOf(Model.Main.Tree.Source.Path),
                $"the model has no {kind} '{name}'",
                Wording.Suggest(name, known, $"its {kind}s are")
            );
    }
}
