using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The arguments of a call or the properties of a declaration, evaluated and checked.</summary>
internal sealed class Arguments
{
    private readonly Signature signature;
    private readonly ExpressionSyntax?[] syntax;
    private readonly Value?[] values;

    private Arguments(Evaluator evaluator, Signature signature, ExpressionSyntax?[] syntax, Scope? scope, Location at)
    {
        this.signature = signature;
        this.syntax = syntax;
        values = new Value?[syntax.Length];
        Evaluator = evaluator;
        Scope = scope;
        At = at;
    }

    public Evaluator Evaluator { get; }

    public Scope? Scope { get; }

    public Location At { get; }

    public string Name => signature.Name;

    /// <summary>Whether any of the values is pending.</summary>
    public bool IsPending { get; private set; }

    /// <summary>Of whatever the call makes.</summary>
    public Origin Origin => new ExpressionOrigin(Evaluator, Holder!, Scope);

    private ExpressionSyntax? Holder { get; init; }

    public Value this[string name] => values[signature.IndexOf(name)]!;

    /// <summary>Null if one is wrong, which has then been reported, or pending when that is not allowed.</summary>
    public static Arguments? Evaluate(
        Evaluator evaluator,
        Signature signature,
        ExpressionSyntax? holder,
        Scope? scope,
        Location at,
        bool takesPending = false
    )
    {
        var syntax = holder is null
            ? new ExpressionSyntax?[signature.Parameters.Length]
            : evaluator.Model.Arguments.GetValueOrDefault(holder);
        if (syntax is null)
            return null;

        var arguments = new Arguments(evaluator, signature, syntax, scope, at) { Holder = holder };
        bool isSound = true;
        for (int i = 0; i < syntax.Length; i++)
        {
            var parameter = signature.Parameters[i];
            bool isUnevaluated = parameter.Type == ParameterType.Formula || parameter.Type == ParameterType.ParamName;
            if (syntax[i] is not { } expression || isUnevaluated)
                continue;
            var value = arguments.EvaluateOne(parameter, expression);
            arguments.values[i] = value;
            arguments.IsPending |= value.IsPending;
            isSound &= value is not Unknown;
        }
        return isSound && (takesPending || !arguments.IsPending) ? arguments : null;
    }

    /// <summary>The properties of a declaration, which may be pending. Null after a mistake.</summary>
    public static Arguments? OfBody(Evaluator evaluator, Signature properties, DeclaredOrigin origin, Scope? scope) =>
        Evaluate(evaluator, properties, origin.Symbol.Syntax.Body, scope, origin.At, takesPending: true);

    public static IEnumerable<Value> Flatten(Value value) =>
        value is ListValue list ? list.SelectMany(Flatten) : [value];

    public bool Has(string name)
    {
        int index = signature.IndexOf(name);
        return index >= 0
            && syntax[index] is not null
            && !(signature.Parameters[index].MayBeEmpty && values[index] is MissingValue);
    }

    /// <summary>Whether one of these is given, and is pending.</summary>
    public bool HasPending(params string[] names) => Array.Exists(names, name => Has(name) && this[name].IsPending);

    public ExpressionSyntax Syntax(string name) => syntax[signature.IndexOf(name)]!;

    public Location Place(string name) => Has(name) ? Syntax(name).At : At;

    public T Get<T>(string name)
        where T : Value => (T)this[name];

    /// <summary>
    /// The number alone. It warns if that loses an error, even where the parameter claims to carry it.
    /// </summary>
    public double Number(string name, double otherwise = double.NaN) =>
        Has(name) ? Evaluator.BareNumber(Get<Quantity>(name), Place(name)) : otherwise;

    /// <summary>A whole number. One too large for an int stands for "no limit".</summary>
    public int Whole(string name, int otherwise = 0) =>
        Has(name) ? (int)Math.Min(Math.Round(Number(name)), int.MaxValue) : otherwise;

    public bool Flag(string name, bool otherwise = false) => Has(name) ? Get<BooleanValue>(name).IsTrue : otherwise;

    public string? Text(string name) => Has(name) ? (this[name] as TextValue)?.Text : null;

    public SystemValue[] Systems(string name) => [.. Flatten(this[name]).Cast<SystemValue>()];

    public double[] Numbers(string name) =>
        this[name] is NumberList list
            ? list.Numbers
            : [.. Get<ListValue>(name).Select(item => Evaluator.BareNumber((Quantity)item, Place(name)))];

    /// <summary>Evaluates a <see cref="ParameterType.Formula"/> under the params now in force.</summary>
    public Value Formula(string name) => Evaluator.Expressions.Evaluate(Syntax(name), Scope);

    public DeclarationSymbol? Param(string name) =>
        Syntax(name) is NameSyntax param ? Evaluator.Model.Symbols.GetValueOrDefault(param) as DeclarationSymbol : null;

    /// <summary>The dimension that some arguments, or the items in them, must share.</summary>
    public Dimension SharedDimension(params ReadOnlySpan<string> names)
    {
        var shared = Dimension.Any;
        Quantity? first = null;
        foreach (string name in names)
        {
            if (!Has(name))
                continue;
            foreach (var item in OneOfEachDimension(this[name]))
            {
                if (shared.Meet(item.Dimension) is not { } both)
                {
                    var mistake = new ModelException(
                        DiagnosticKind.WrongUnit,
                        $"'{name}' has {item.Kind} where {shared.Description} is needed, to match the rest",
                        "give them all the same unit",
                        Place(name)
                    );
                    throw CellOrigin.Blame(mistake, first ?? item, item);
                }
                shared = both;
                first ??= item;
            }
        }
        return shared;
    }

    /// <summary>The one of some alternatives that was given.</summary>
    public string OneOf(params string[] names)
    {
        string[] given = Array.FindAll(names, Has);
        if (given.Length == 0)
        {
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                $"'{Name}' needs {Wording.Quoted(names.Select(name => name + ":"), "or")}",
                "add one of them",
                At
            );
        }
        if (given.Length > 1)
        {
            throw new ModelException(
                DiagnosticKind.UnknownArgument,
                $"'{given[0]}:' and '{given[1]}:' cannot stand together",
                "keep one",
                Place(given.MaxBy(name => Place(name).Start)!)
            );
        }
        return given[0];
    }

    /// <param name="ranked">Values that have just been put in order.</param>
    public void WarnIfOrderIsOpen(IEnumerable<Value> ranked)
    {
        if (!Comparison.NeighboursOverlap(ranked))
            return;
        Evaluator.Report(
            DiagnosticKind.Approximate,
            At,
            "some of these figures lie within one another's errors, so their order may be due to chance",
            "take more with 'samples:'"
        );
    }

    public ModelException Wrong(string name, string message, Advice help) =>
        Wrong(name, message, help, [Has(name) ? values[signature.IndexOf(name)] : null]);

    /// <param name="culprits">The values at fault, whose cells the message names.</param>
    public ModelException Wrong(string name, string message, Advice help, params Value?[] culprits) =>
        CellOrigin.Blame(new(DiagnosticKind.OutOfRange, message, help, Place(name)), [.. culprits.OfType<Value>()]);

    public void Warn(DiagnosticKind kind, string name, string message, Advice help) =>
        Evaluator.Report(kind, Place(name), message, help);

    private static IEnumerable<Quantity> OneOfEachDimension(Value value) =>
        value is NumberList list
            ? [list.Count > 0 ? (Quantity)list[0] : new Quantity(0, list.Dimension)]
            : Flatten(value).Cast<Quantity>();

    private Value EvaluateOne(Parameter parameter, ExpressionSyntax expression)
    {
        var value = Evaluator.Expressions.Evaluate(expression, Scope);
        // f([a, b]) and f(a, b) are the same call.
        if (parameter.TakesRest && value is ListValue and [ListValue only])
            value = only;
        bool mayBeAnyWord = value == Pending.Text && parameter.Type.Words.Length > 0;
        if (value is Unknown || mayBeAnyWord || (parameter.MayBeEmpty && value is MissingValue))
            return value;
        try
        {
            parameter.Type.Check(value, parameter.Name, expression.At);
        }
        catch (ModelException mistake)
        {
            return Evaluator.Report(mistake, expression.At);
        }
        if (!parameter.CarriesError)
            Evaluator.WarnOfLostError(value, expression.At);
        return value;
    }
}
