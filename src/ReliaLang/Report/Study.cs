using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>A model that has run without errors, and can still be asked for its values.</summary>
/// <param name="Files">Each file that the model read, by its path.</param>
internal sealed record Study(
    string Path,
    Session Session,
    RunOptions Options,
    RunResult Run,
    IReadOnlyDictionary<string, byte[]> Files
)
{
    public BoundModel Model => Session.Model;

    public string[] Scenarios => field ??= [.. Session.Chosen];

    /// <summary>Says which scenario a picture shows, where there is a choice.</summary>
    public string InFirstScenario => Session.Scenarios.Count() > 1 ? $" Scenario {Scenarios[0]}." : "";

    /// <summary>The model's own declarations, and those of the standard library that it uses.</summary>
    public List<DeclarationSymbol> Declarations =>
        field ??= [.. Dependencies.Reach(Model.Declarations.Where(IsOwn)).OrderBy(symbol => symbol.Order)];

    public ShownUnits Units => field ??= new ShownUnits(Run);

    /// <summary>A system with its rules, in the first scenario. Null if it cannot be measured as a whole.</summary>
    public CompiledSystem? Compile(SystemValue system)
    {
        try
        {
            return
                system is not PendingSystem
                && Session.Enter(Scenarios[0], Mode.Solve)
                && Session.Evaluator.Systems.Compile(system, null, system.At) is { IsPending: false } compiled
                ? compiled
                : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>Some systems under one gate, so that the rules of each act on the items that they share.</summary>
    public CompiledSystem? CompileTogether(SystemValue[] systems) =>
        Compile(new GateValue(new PartOrigin(systems[0].At), AtLeastGate.Any, systems));

    public Value ValueOf(DeclarationSymbol symbol, string? scenario = null) =>
        Session.Enter(scenario ?? Scenarios[0], Mode.Solve) ? Session.Evaluator.Evaluate(symbol).Value : Unknown.Value;

    /// <summary>The value of an expression that holds no variable from around it.</summary>
    public Value Evaluate(ExpressionSyntax expression, string? scenario = null) =>
        Session.Enter(scenario ?? Scenarios[0], Mode.Solve)
            ? Session.Evaluator.Guarded(expression.At, () => Session.Evaluator.Expressions.Evaluate(expression, null))
            : Unknown.Value;

    /// <summary>
    /// Some declarations with their values in the first scenario. A 'let' with a measure is passed over, as it might
    /// start a solver.
    /// </summary>
    public IEnumerable<(DeclarationSymbol Symbol, Value Value)> Values(params DeclarationKind[] kinds) =>
        Declarations
            .Where(symbol => kinds.Contains(symbol.Kind) && !(symbol.Kind == DeclarationKind.Let && symbol.Measures))
            .Select(symbol => (symbol, ValueOf(symbol)));

    /// <summary>A path as seen from the model's folder, so that the page is the same wherever it is made.</summary>
    public string Relative(string path) =>
        System
            .IO.Path.GetRelativePath(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!, path)
            .Replace('\\', '/');

    public string Place(Location at)
    {
        bool isOnDisk = !at.Source.IsStandard && !at.Source.Path.StartsWith("--", StringComparison.Ordinal);
        return $"{(isOnDisk ? Relative(at.Source.Path) : at.Source.Path)}:{at.Line}";
    }

    /// <summary>Where a declaration stands; for an Open-PSA model, in the XML that it was made from.</summary>
    public string Place(DeclarationSymbol symbol) =>
        Place(Session.Diagnostics.Origin?.Invoke(symbol.Syntax.Head) ?? symbol.Syntax.Head);

    private bool IsOwn(DeclarationSymbol symbol)
    {
        if (symbol.File == Model.Main)
            return true;
        bool isRequest = symbol.Kind is DeclarationKind.Report or DeclarationKind.Require or DeclarationKind.Scenario;
        return !symbol.Syntax.At.Source.IsStandard && !isRequest;
    }
}
