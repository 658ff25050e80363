using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The arguments of a call or the properties of a declaration, evaluated, and each checked against its need.</summary>
internal sealed class Arguments
{
    private readonly Signature signature;
    private readonly ExpressionSyntax?[] syntax;
    private readonly Value?[] values;

    private Arguments(
        Evaluator evaluator,
        Signature signature,
        ExpressionSyntax?[] syntax,
        Scope? scope,
        Location at
    ) =>
        (Evaluator, this.signature, this.syntax, Scope, At, values) = (
            evaluator,
            signature,
            syntax,
            scope,
            at,
            new Value?[syntax.Length]
        );

    public Evaluator Evaluator { get; }

    public Scope? Scope { get; }

    public Location At { get; }

    public string Name => signature.Name;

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
        if (
            (
                holder is null
                    ? new ExpressionSyntax?[signature.Parameters.Length]
                    : evaluator.Model.Arguments.GetValueOrDefault(holder)
            )
            is not { } syntax
        )
            return null;
        var (arguments, isSound) = (new Arguments(evaluator, signature, syntax, scope, at), true);
        for (int i = 0; i < syntax.Length; i++)
        {
            var parameter = signature.Parameters[i];
            if (
                syntax[i] is not { } expression
                || parameter.Type == ParameterType.Formula
                || parameter.Type == ParameterType.ParamName
            )
                continue;
            var value = evaluator.Expressions.Evaluate(expression, scope);
            // f([a, b]) and f(a, b) are the same call.
            if (parameter.TakesRest && value is ListValue and [ListValue only])
                value = only;
            try
            {
                if (value is not Unknown)
                    parameter.Type.Check(value, parameter.Name, expression.At);
            }
            catch (ModelException mistake)
            {
                value = evaluator.Report(mistake, expression.At);
            }
            arguments.values[i] = value;
            isSound &= value is not Unknown && (takesPending || !value.IsPending);
        }
        return isSound ? arguments : null;
    }

    public static IEnumerable<Value> Flatten(Value value) =>
        value is ListValue list ? list.SelectMany(Flatten) : [value];

    public bool Has(string name) => signature.IndexOf(name) is >= 0 and var index && syntax[index] is not null;

    public ExpressionSyntax Syntax(string name) => syntax[signature.IndexOf(name)]!;

    public Location Place(string name) => Has(name) ? Syntax(name).At : At;

    public T Get<T>(string name)
        where T : Value => (T)this[name];

    public double Number(string name, double otherwise = double.NaN) =>
        signature.IndexOf(name) is >= 0 and var index && syntax[index] is { } given
            ? Evaluator.BareNumber((Quantity)values[index]!, given.At)
            : otherwise;

    /// <summary>A whole number. One too large for an int stands for "no limit".</summary>
    public int Whole(string name, int otherwise = 0) =>
        Has(name) ? (int)Math.Min(Math.Round(Number(name)), int.MaxValue) : otherwise;

    public bool Flag(string name, bool otherwise = false) => Has(name) ? Get<BooleanValue>(name).IsTrue : otherwise;

    public string? Text(string name) => Has(name) ? (this[name] as TextValue)?.Text : null;

    public SystemValue[] Systems(string name) => [.. Flatten(this[name]).Cast<SystemValue>()];

    /// <summary>The latest time that a measure asks about; 0 if it names none.</summary>
    public double Horizon =>
        Has("at")
            ? Flatten(this["at"]).Select(time => ((Quantity)time).Number).DefaultIfEmpty(0).Max()
            : Number("to", 0);

    public double[] Numbers(string name) =>
        this[name] is NumberList list
            ? list.Numbers
            : [.. Get<ListValue>(name).Select(item => Evaluator.BareNumber((Quantity)item, Place(name)))];

    /// <summary>Evaluates a <see cref="ParameterType.Formula"/> in the setting now in force.</summary>
    public Value Formula(string name) => Evaluator.Expressions.Evaluate(Syntax(name), Scope);

    public DeclarationSymbol? Param(string name) =>
        Syntax(name) is NameSyntax param ? Evaluator.Model.Symbols.GetValueOrDefault(param) as DeclarationSymbol : null;

    /// <summary>The dimension that some arguments, or the items in them, must share.</summary>
    public Dimension SharedDimension(params ReadOnlySpan<string> names)
    {
        var shared = Dimension.Any;
        foreach (string name in names)
        {
            if (!Has(name))
                continue;
            foreach (
                var dimension in this[name] is NumberList list
                    ? [list.Dimension]
                    : Flatten(this[name]).Select(item => ((Quantity)item).Dimension)
            )
            {
                shared = shared.Meet(dimension)
                    ?? throw new ModelException(
                        DiagnosticKind.WrongUnit,
                        $"'{name}' has {dimension.Description} where {shared.Description} is needed, to match the rest",
                        "give them all the same unit",
                        Place(name)
                    );
            }
        }
        return shared;
    }

    /// <summary>The one of some alternatives that was given.</summary>
    public string OneOf(params string[] names) =>
        Array.FindAll(names, Has) switch
        {
            [var only] => only,
            [] => throw new ModelException(
                DiagnosticKind.MissingArgument,
                $"'{Name}' needs {Wording.Quoted(names.Select(name => name + ":"), "or")}",
                "add one of them",
                At
            ),
            var given => throw new ModelException(
                DiagnosticKind.UnknownArgument,
                $"'{given[0]}:' and '{given[1]}:' cannot stand together",
                "keep one",
                Place(given.MaxBy(name => Place(name).Start)!)
            ),
        };

    /// <param name="ranked">Values that have just been put in order.</param>
    public void WarnIfOrderIsOpen(IEnumerable<Value> ranked)
    {
        if (ranked.Zip(ranked.Skip(1)).Any(pair => Comparison.Overlap(pair.First, pair.Second)))
            Evaluator.Report(
                DiagnosticKind.Approximate,
                At,
                "some of these figures lie within one another's errors, so their order may be chance",
                "take more with 'samples:'"
            );
    }

    public ModelException Wrong(string name, string message, string help) =>
        new(DiagnosticKind.OutOfRange, message, help, Place(name));

    public void Warn(DiagnosticKind problem, string name, string message, string help) =>
        Evaluator.Report(problem, Place(name), message, help);
}
