using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Planning;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// Gives each declaration its value, on demand and once for each set of params. A check and a run are the same walk: a
/// check only leaves the measures pending, so the two cannot disagree about units.
/// </summary>
internal sealed class Evaluator
{
    /// <summary>A cycle through a 'with' meets new params each time, and shows only by its length.</summary>
    private const int MostUnderWay = 10 * Limits.Nesting;

    private readonly HashSet<(DeclarationSymbol, ParameterEnvironment)> underWay = [];
    private readonly Declarations declarations;

    public Evaluator(BoundModel model, DiagnosticBag diagnostics, SolverOptions solverOptions)
    {
        Model = model;
        Diagnostics = diagnostics;
        Planner = new Planner(new SolverContext(solverOptions));
        Expressions = new Expressions(this);
        Following = new Following(this);
        Replacements = new Replacements(this);
        Systems = new SystemCompiler(this);
        declarations = new Declarations(this);
    }

    public BoundModel Model { get; }

    public DiagnosticBag Diagnostics { get; set; }

    public Expressions Expressions { get; }

    public Following Following { get; }

    public Replacements Replacements { get; }

    public SystemCompiler Systems { get; }

    public Planner Planner { get; }

    public int? MostSamples { get; init; }

    /// <summary>The share of its usual budget that a simulation may take.</summary>
    public double BudgetShare { get; set; } = 1;

    /// <summary>Stands between the model and its long work, when that is shared between machines.</summary>
    public IJobRunner? Jobs { get; set; }

    /// <summary>Who works out the blocks of the job under way, if it states its samples.</summary>
    public SampleBlocks Blocks { get; set; } = SampleBlocks.AllHere;

    public Action<SolvedMeasure>? OnSolved { get; set; }

    public Action<Spread>? OnSampled { get; set; }

    public Mode Mode { get; set; } = Mode.Check;

    public ParameterEnvironment Environment { get; set; } = new();

    public Frame Frame { get; private set; } = new(null);

    public Trace Trace { get; private set; }

    private Mode SpeculatingMode => Mode == Mode.Outline ? Mode.Outline : Mode.Speculate;

    public Value ValueOf(DeclarationSymbol symbol)
    {
        var found = Evaluate(symbol);
        Note(found.Trace);
        return found.Value;
    }

    public Evaluated Evaluate(DeclarationSymbol symbol)
    {
        if (symbol.IsBroken)
            return new Evaluated(Unknown.Value, default);
        if (Environment.Find(symbol, Mode) is { } known)
            return known;

        // The binder has found every cycle but those that lead through what a measure or a group takes in.
        bool mayComeBack = Mode != Mode.Outline && (symbol.Measures || symbol.Kind == DeclarationKind.Ccf);
        var visit = (symbol, Environment);
        if (mayComeBack && (underWay.Count > MostUnderWay || !underWay.Add(visit)))
            return ReportCycle(symbol);

        var outerFrame = Frame;
        Frame = new Frame(symbol);
        try
        {
            var result = Traced(() => EvaluateAnew(symbol));
            var sources = result.Value.Contents.HasFlag(Contents.Data) ? result.Trace.Sources : 0;
            result = result with { Trace = result.Trace with { Sources = sources, Named = symbol.Bit } };
            Environment.Keep(symbol, result, Mode);
            return result;
        }
        finally
        {
            Frame = outerFrame;
            if (mayComeBack)
                underWay.Remove(visit);
        }
    }

    /// <summary>Evaluates something with a trace of its own, which is not added to the current one.</summary>
    public Evaluated Traced(Func<Value> evaluate)
    {
        var outer = Trace;
        Trace = default;
        try
        {
            var value = evaluate();
            return new Evaluated(value, Trace);
        }
        finally
        {
            Trace = outer;
        }
    }

    /// <summary>Evaluates something with params replaced, as 'with' does.</summary>
    public Value With(Replacement[] replacements, Func<Value> evaluate, Sample? sample = null)
    {
        var inner = new ParameterEnvironment(Environment, null, replacements) { Sample = sample ?? Environment.Sample };
        var (value, trace) = Traced(() => Under(inner, evaluate));

        // What is written for an item may name the param's outer value, and a number's is not read at all.
        var hidden = inner.Mask & ~inner.Followed;
        Note(trace with { Params = trace.Params & ~hidden, Sources = trace.Sources & ~hidden });
        return value;
    }

    public Value With(DeclarationSymbol param, Value value, Func<Value> evaluate) =>
        With([new Replacement(param, value)], evaluate);

    public Value Under(ParameterEnvironment environment, Func<Value> evaluate)
    {
        var outer = Environment;
        Environment = environment;
        try
        {
            return evaluate();
        }
        finally
        {
            Environment = outer;
        }
    }

    /// <summary>Calls a built-in function. A job inside another is part of that one.</summary>
    public Value Run(Builtin function, Arguments call)
    {
        if (Jobs is not { } runner || !(function.IsMeasure || function.IsJob))
            return function.Run(call);
        Jobs = null;
        try
        {
            return call.IsPending ? function.Run(call) : runner.Run(function, call);
        }
        finally
        {
            Jobs = runner;
        }
    }

    /// <summary>The blocks of the job under way, which the jobs inside it must not use.</summary>
    public SampleBlocks TakeBlocks()
    {
        var taken = Blocks;
        Blocks = SampleBlocks.AllHere;
        return taken;
    }

    public Value Speculate(Func<Value> evaluate) => TracedIn(SpeculatingMode, evaluate).Value;

    /// <summary>Looks at a branch that may yet be taken, so that the params which it reads count.</summary>
    public Value SpeculateOnPending(Func<Value> evaluate) => Preview(SpeculatingMode, evaluate);

    /// <summary>Evaluates something in another mode, and notes of its trace only the params that it read.</summary>
    public Value Preview(Mode mode, Func<Value> evaluate)
    {
        var (value, trace) = TracedIn(mode, evaluate);
        Note(new Trace(trace.Params, Methods.None, Mode.Solve));
        return value;
    }

    public Evaluated TracedIn(Mode mode, Func<Value> evaluate)
    {
        var outer = Mode;
        Mode = mode;
        try
        {
            return Traced(evaluate);
        }
        finally
        {
            Mode = outer;
        }
    }

    /// <summary>Asks whether long work may be done now. If not, the caller must give a pending value.</summary>
    public bool MaySolve()
    {
        if (Mode != Mode.Solve)
            Note(Mode == Mode.Outline ? Mode.Outline : Mode.Check);
        return Mode == Mode.Solve;
    }

    public void Note(Trace more) => Trace = Trace.And(more);

    public void Note(Methods methods) => Note(new Trace(0, methods, Mode.Solve));

    public void Note(Mode strictest) => Note(new Trace(0, Methods.None, strictest));

    public Value Guarded(Location at, Func<Value> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Exception failure) when (failure is ModelException or RefusalException)
        {
            return Report(failure, at);
        }
    }

    public Unknown Report(Exception failure, Location at)
    {
        var mistake = failure.AsMistake()!;
        Report(mistake.Kind, mistake.At ?? at, mistake.Message, mistake.Help);
        return Unknown.Value;
    }

    public void Report(DiagnosticKind kind, Location at, string message, Advice help, string? subject = null)
    {
        if (Mode == Mode.Outline || (Mode == Mode.Speculate && kind.DependsOnValues))
        {
            Note(Mode);
            return;
        }

        // A function that is sound in itself went wrong on what it was given, so the mistake is in the call.
        if (Frame.Call is { } call && !call.At.Contains(at) && Model.IsInFunction(at))
        {
            if (Diagnostics.Has(kind, at))
                return;
            message = $"{message}, inside '{call.Function.Text}' at {at.From(call.At)}";
            at = call.At;
        }

        if (
            kind == DiagnosticKind.OutOfRange
            && Environment.Sample is { } sample
            && !(sample.Drawn & Trace.Params).IsZero
        )
            help =
                "a draw led to this; cut its distribution off where the range ends, as in "
                + "'truncated(lognormal(…), to: 1)'";

        string context = kind.DependsOnValues ? string.Join(", ", Environment.Describe(Trace.Params)) : "";
        Diagnostics.Report(kind, at, context.Length == 0 ? message : $"{message} ({context})", help, subject);
    }

    private Value EvaluateAnew(DeclarationSymbol symbol)
    {
        Trace = Trace with { Params = symbol.Bit, Sources = symbol.Bit };
        var replaced = symbol.Kind == DeclarationKind.Param ? Environment.ReplacementOf(symbol) : null;
        return Guarded(symbol.Syntax.Head, () =>
            replaced is var (replacement, level) ? Following.Read(replacement, level) : declarations.Evaluate(symbol)
        );
    }

    private Evaluated ReportCycle(DeclarationSymbol symbol)
    {
        string name = symbol.Name;
        bool isThroughCopies = !symbol.Measures;
        Diagnostics.Report(
            DiagnosticKind.Cycle,
            symbol.Syntax.Head,
            isThroughCopies
                ? $"the copies of the members of '{name}' depend on '{name}' itself, which is a cycle"
                : $"'{name}' depends on a measure that includes '{name}' itself, which is a cycle",
            isThroughCopies
                ? "make the copies in a block of their own, which does not depend on 'ccf_share'"
                : "measure a separate copy of the items, or write the value as a param"
        );
        return new Evaluated(Unknown.Value, default);
    }
}
