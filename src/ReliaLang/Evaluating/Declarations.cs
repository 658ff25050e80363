using System.Diagnostics;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Evaluates a declaration according to its kind.</summary>
internal sealed class Declarations(Evaluator evaluator)
{
    /// <summary>Makes one item of a declaration, in the scope of its family's variable.</summary>
    private delegate Value ItemMaker(Evaluator evaluator, DeclaredOrigin origin, Scope? scope);

    public Value Evaluate(DeclarationSymbol symbol) =>
        symbol.Kind switch
        {
            DeclarationKind.Unit => Unit(symbol),
            DeclarationKind.Param or DeclarationKind.Let => Named(symbol),
            DeclarationKind.Report => Report(symbol.Syntax.Value!),
            DeclarationKind.Require => new Requirements(evaluator).Test(symbol.Syntax.Value!),
            DeclarationKind.Function => CheckFunction(symbol),
            DeclarationKind.Scenario => Scenario(symbol),
            DeclarationKind.Table => Table(symbol),
            DeclarationKind.Scale => Scores.DeclareScale(evaluator, symbol),
            DeclarationKind.Score => Score(symbol),
            DeclarationKind.Fmeca => Scores.DeclareWorksheet(evaluator, symbol),
            DeclarationKind.Chain => Items(symbol, Chains.Declare),
            DeclarationKind.Component => Items(symbol, Components.Declare),
            DeclarationKind.Event => Items(symbol, Components.DeclareEvent),
            DeclarationKind.Block => Items(symbol, Blocks.Declare),
            DeclarationKind.Fault => Items(symbol, Blocks.DeclareFault),
            DeclarationKind.Maintenance => Items(symbol, MaintenancePlans.Declare),
            DeclarationKind.EventTree => Items(symbol, EventTrees.Declare),
            DeclarationKind.Ccf => Items(symbol, CommonCauses.Declare),
            DeclarationKind.Stock => Items(symbol, Dependences.DeclareStock),
            DeclarationKind.Stress => Items(symbol, Dependences.DeclareStress),
            DeclarationKind.Trigger => Items(symbol, Dependences.DeclareTrigger),
            DeclarationKind.Import or DeclarationKind.Broken => throw new UnreachableException(
                $"'{symbol.Name}' has no value."
            ),
        };

    private Value Expression(ExpressionSyntax expression) => evaluator.Expressions.Evaluate(expression, null);

    private Value Unit(DeclarationSymbol symbol)
    {
        if (symbol.Syntax.Value is not { } definition)
            return new Quantity(1, Dimension.Base(symbol.Name));
        var value = Expression(definition);
        if (value is not Unknown)
            ParameterType.PositiveAmount.Check(value, symbol.Name, definition.At);
        evaluator.WarnOfLostError(value, definition.At);
        return value;
    }

    private Value Named(DeclarationSymbol symbol)
    {
        var value = Expression(symbol.Syntax.Value!);
        (value as GateValue)?.Copies?.Adopt(new ItemName(symbol.Name));
        if (symbol.Syntax.Distribution is not { } written)
            return value;

        var distribution = Expression(written);
        if (distribution is Unknown || value is Unknown)
            return value;
        ParameterType.Distribution.Check(distribution, "~", written.At);
        CheckAgainstDistribution(symbol, value, (DistributionValue)distribution);
        return value;
    }

    private void CheckAgainstDistribution(DeclarationSymbol param, Value value, DistributionValue stated)
    {
        const double Tail = 1e-3;
        var at = param.Syntax.Distribution!.At;
        if (value is not Quantity point || !point.Dimension.Fits(stated.Dimension))
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"'{param.Name}' is {value.Kind}, but this is a distribution of {stated.Dimension.Description}",
                "give the distribution the unit of the param",
                at
            );
        if (point.IsPending || stated.IsPending)
            return;

        // A fixed value has all of its probability in one tail, and the mean of a wide lognormal lies far out.
        var distribution = stated.Distribution;
        if (distribution.Cdf(point.Number) is >= Tail and <= 1 - Tail)
            return;
        double highest = Math.Max(distribution.Quantile(1 - Tail), distribution.Mean * (1 + Tail));
        if (point.Number >= distribution.Quantile(Tail) && point.Number <= highest)
            return;
        evaluator.Report(
            DiagnosticKind.Doubtful,
            at,
            $"'{param.Name}' is {point}, which lies far out in the tail of its own distribution",
            "check the numbers and the units of both"
        );
    }

    private Value Report(ExpressionSyntax expression)
    {
        var value = Expression(expression);
        if (value is not SystemValue)
            return value;
        throw new ModelException(
            DiagnosticKind.WrongKind,
            $"a report needs a value, but this is {value.Kind}",
            $"ask for a measure of it, such as 'unavailability({value})'",
            expression.At
        );
    }

    /// <summary>
    /// With nothing known of its arguments, what can be found are the mistakes of the function itself.
    /// </summary>
    private Value CheckFunction(DeclarationSymbol symbol) =>
        evaluator.Speculate(() =>
        {
            foreach (
                var byDefault in symbol
                    .Syntax.Parameters.Select(parameter => parameter.Value)
                    .OfType<ExpressionSyntax>()
            )
                Expression(byDefault);
            return Expression(symbol.Syntax.Value!);
        });

    private Value Scenario(DeclarationSymbol symbol) =>
        evaluator.Replacements.Of(symbol.Syntax.Body!, null) is { } replacements
            ? new ScenarioValue(replacements)
            : Unknown.Value;

    private Value Table(DeclarationSymbol symbol) =>
        TableDeclarations.Read(evaluator, symbol, symbol.Syntax.Body?.Entries ?? []) is { } read
            ? read.Table
            : Unknown.Value;

    private Value Score(DeclarationSymbol symbol)
    {
        var score = Scores.DeclareScore(evaluator, symbol);
        return (score as Describable)?.DescribedBy(new DeclaredOrigin(evaluator, symbol, 0)) ?? score;
    }

    private Value Items(DeclarationSymbol symbol, ItemMaker make)
    {
        if (evaluator.Mode == Mode.Outline)
            evaluator.Note(Mode.Outline);
        if (symbol.Syntax.Family is not { } family)
            return make(evaluator, new DeclaredOrigin(evaluator, symbol, 0), null);

        var (source, trace) = evaluator.Traced(() => Expression(family.Source));
        evaluator.Note(trace);
        if (source is Unknown)
            return source;
        ParameterType.List.Check(source, "in", family.Source.At);
        var entries = (ListValue)source;
        if (entries.Count > Limits.Items)
            throw ModelException.PastLimit(
                "the number of items in this family",
                Limits.Items,
                "replace groups of them with one component each"
            );

        Value Member(Value entry, int index)
        {
            evaluator.Frame.Item = new ItemName(symbol.Name, index + 1);
            var scope = new Scope(symbol.Locals[0], entry, null)
            {
                Environment = evaluator.Environment,
                Trace = trace,
                Turn = index,
            };
            return make(evaluator, new DeclaredOrigin(evaluator, symbol, index + 1), scope);
        }

        Value Sample(Value entry) =>
            evaluator.Speculate(() => evaluator.Guarded(symbol.Syntax.Head, () => Member(entry, 0)));

        if (entries.IsOpen)
            return Pending.ListOf(Pending.Like(Sample(entries[0])));
        if (entries.Count == 0)
            Sample(Unknown.Value);
        var members = ListValue.Of(entries.Select(Member));
        if (members is ListValue named)
            ItemNames.CheckDistinct(named, symbol.Name);
        return (members as ListValue)?.DescribedBy(new DeclaredOrigin(evaluator, symbol, 0)) ?? members;
    }
}
