using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// Gives each declaration its value, on demand and once per setting. A check and a run are the same walk:
/// a check only leaves the measures pending, so the two cannot disagree about units.
/// </summary>
internal sealed class Evaluator
{
    private readonly HashSet<(DeclarationSymbol, ParameterEnvironment)> underWay = [];
    private readonly Declarations declarations;
    private Trace trace;

    public Evaluator(BoundModel model, DiagnosticBag diagnostics)
    {
        (Model, Diagnostics) = (model, diagnostics);
        (Expressions, declarations, Systems) = (new Expressions(this), new Declarations(this), new SystemScope(this));
        Held = new HeldItems(this);
    }

    public BoundModel Model { get; }

    public DiagnosticBag Diagnostics { get; set; }

    public Expressions Expressions { get; }

    public SystemScope Systems { get; }

    public HeldItems Held { get; }

    public int? MostSamples { get; init; }

    /// <summary>Stands between the model and its long work, when that is shared between machines.</summary>
    public IJobRunner? Jobs { get; set; }

    /// <summary>Who works out the blocks of the job under way, if it states its samples.</summary>
    public SampleBlocks Blocks { get; set; } = SampleBlocks.AllHere;

    public Action<Spread>? OnSampled { get; set; }

    public Mode Mode { get; set; } = Mode.Check;

    public ParameterEnvironment Environment { get; set; } = new();

    /// <summary>The declaration being evaluated, and the outermost call of a function that is under way in it.</summary>
    public Frame Frame { get; private set; } = new(null);

    public Trace Trace => trace;

    public Value ValueOf(DeclarationSymbol symbol)
    {
        var found = Evaluate(symbol);
        trace = trace.And(found.Trace);
        return found.Value;
    }

    public Evaluated Evaluate(DeclarationSymbol symbol)
    {
        if (symbol.IsBroken)
            return new Evaluated(Unknown.Value, default);
        if (Environment.Find(symbol, Mode) is { } known)
            return known;
        if (symbol.Measures && (underWay.Count > Limits.Nesting * 10 || !underWay.Add((symbol, Environment))))
        {
            Diagnostics.Report(
                DiagnosticKind.Cycle,
                symbol.Syntax.Head,
                $"'{symbol.Name}' depends on a measure that takes in '{symbol.Name}' itself, which is a cycle",
                "measure a separate copy of the items, or write the value as a param"
            );
            return new Evaluated(Unknown.Value, default);
        }

        var (outerFrame, setting) = (Frame, Environment);
        Frame = new Frame(symbol);
        try
        {
            var result = Traced(() =>
            {
                trace = trace with { Params = symbol.Bit };
                return Guarded(symbol.Syntax.Head, () => declarations.Evaluate(symbol));
            });
            setting.Keep(symbol, result);
            Held.Remember(result.Value, symbol);
            return result;
        }
        finally
        {
            Frame = outerFrame;
            if (symbol.Measures)
                underWay.Remove((symbol, setting));
        }
    }

    /// <summary>Evaluates something with a trace of its own, which is not added to the current one.</summary>
    public Evaluated Traced(Func<Value> evaluate)
    {
        var value = Traced(evaluate, out var own);
        return new Evaluated(value, own);
    }

    /// <summary>The same, for what is no value.</summary>
    public T Traced<T>(Func<T> evaluate, out Trace own)
    {
        var outer = trace;
        trace = default;
        try
        {
            var result = evaluate();
            own = trace;
            return result;
        }
        finally
        {
            trace = outer;
        }
    }

    /// <summary>Evaluates something with params replaced, as 'with' does.</summary>
    /// <param name="read">The params that the new values were worked out from.</param>
    public Value With(
        IEnumerable<(DeclarationSymbol Param, Value Value)> replacements,
        Func<Value> evaluate,
        System.Numerics.BigInteger read = default
    )
    {
        var outer = Environment;
        var inner = Environment = new ParameterEnvironment(
            outer,
            null,
            [.. replacements.Select(each => (each.Param, new Evaluated(each.Value, default)))]
        )
        {
            IsInsideWith = true,
            Read = read,
        };
        try
        {
            var result = Traced(evaluate);
            trace = trace.And(result.Trace with { Params = result.Trace.Params & ~inner.Mask });
            return result.Value;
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
        (var taken, Blocks) = (Blocks, SampleBlocks.AllHere);
        return taken;
    }

    public Value Speculate(Func<Value> evaluate)
    {
        var outer = Mode;
        Mode = Mode.Speculate;
        try
        {
            return Traced(evaluate).Value;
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
            Note(new Trace(0, Methods.None, Mode.Check));
        return Mode == Mode.Solve;
    }

    public void Note(Trace more) => trace = trace.And(more);

    public void Note(Methods methods) => Note(new Trace(0, methods, Mode.Solve));

    /// <summary>The number alone, for what cannot carry an error. It warns if there is one to lose.</summary>
    public double BareNumber(Quantity quantity, Location at)
    {
        if (quantity.Error > 0)
        {
            Report(
                DiagnosticKind.Approximate,
                at,
                $"this is {Figures.WithUnit(new ResultValue(quantity))}, but only its value is used here; what rests on it shows no error, and may seem to decide a requirement",
                "measure the whole in one go, or try both ends of the interval"
            );
        }
        return quantity.Number;
    }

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

    public void Report(DiagnosticKind problem, Location at, string message, Advice help, string? subject = null)
    {
        if (Mode == Mode.Speculate && problem.DependsOnValues)
        {
            Note(new Trace(0, Methods.None, Mode.Speculate));
            return;
        }
        // A function that is sound in itself went wrong on what it was given, so the mistake is in the call.
        if (Frame.Call is { } call && !call.At.Contains(at) && Model.IsInFunction(at))
        {
            if (Diagnostics.Has(problem, at))
                return;
            (message, at) = ($"{message}, inside '{call.Function.Text}' at {at.From(call.At)}", call.At);
        }
        string context = string.Join(", ", Environment.Describe(trace.Params));
        Diagnostics.Report(
            problem,
            at,
            context.Length == 0 || !problem.DependsOnValues ? message : $"{message} ({context})",
            help,
            subject
        );
    }
}

internal sealed class Frame(DeclarationSymbol? symbol)
{
    public DeclarationSymbol? Symbol { get; } = symbol;

    public CallSyntax? Call { get; set; }

    /// <summary>The name of the item being made, in a family.</summary>
    public ItemName Item { get; set; } = new(symbol?.Name ?? "");

    public long Steps { get; set; }

    private Dictionary<string, int> Unnamed => field ??= [];

    /// <summary>A name for copies that no declaration stands for.</summary>
    public string NameCopies(SystemValue pattern)
    {
        string name = $"{Item}.{pattern.Name?.ToString() ?? "copy"}";
        int count = Unnamed[name] = Unnamed.GetValueOrDefault(name) + 1;
        return count == 1 ? name : $"{name}#{count}";
    }
}
