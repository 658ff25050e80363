using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Declares stocks, stresses and triggers.</summary>
internal static class Dependences
{
    public static Value DeclareStock(Evaluator evaluator, DeclaredOrigin origin, Scope? scope) =>
        Declare(evaluator, origin, scope, Properties.Stock, StockOf);

    public static Value DeclareStress(Evaluator evaluator, DeclaredOrigin origin, Scope? scope) =>
        Declare(evaluator, origin, scope, Properties.Stress, StressOf);

    public static Value DeclareTrigger(Evaluator evaluator, DeclaredOrigin origin, Scope? scope) =>
        Declare(evaluator, origin, scope, Properties.Trigger, TriggerOf);

    /// <summary>Checks that no item draws on two stocks.</summary>
    public static void CheckTogether(Evaluator evaluator)
    {
        var stocks = evaluator
            .Model.OfKind(DeclarationKind.Stock)
            .SelectMany(symbol => Arguments.Flatten(evaluator.ValueOf(symbol)));
        var owners = new Dictionary<Instance, RuleValue>();
        foreach (var stock in stocks.OfType<RuleValue>().Where(stock => !stock.IsPending))
        {
            evaluator.Guarded(stock.Origin.At, () =>
            {
                foreach (
                    var item in new Closure(evaluator).ItemsOf(stock, []).Where(item => !owners.TryAdd(item, stock))
                )
                    throw PlantCompiler.InTwoStocks(item, owners[item], stock);
                return stock;
            });
        }
    }

    private static Value Declare(
        Evaluator evaluator,
        DeclaredOrigin origin,
        Scope? scope,
        Signature signature,
        Func<Arguments, Rule> ruleOf
    )
    {
        string kind = $"a {signature.Name}";
        if (evaluator.Mode == Mode.Outline)
            return Attachments.OutlineOfTargets(evaluator, origin, scope) is { } outline
                ? new RuleValue(origin, kind, outline, null)
                : Unknown.Value;

        var properties = Arguments.OfBody(evaluator, signature, origin, scope);
        if (properties is null)
            return Unknown.Value;
        var targets = properties.Systems("of");
        if (properties.IsPending)
            return new RuleValue(origin, kind, targets, null);

        if (Array.Find(targets, target => Expansion.Of(target).HeldItems.Count == 0) is { } empty)
            throw Bad(
                properties,
                $"'{empty}' holds no component",
                "name components or blocks in 'of:', and a condition in 'when:'"
            );
        var condition = properties.Has("when")
            ? Conditions.AsSystem(properties["when"], properties.Place("when"))
            : null;
        return new RuleValue(origin, kind, targets, ruleOf(properties)) { Condition = condition };
    }

    private static IEnumerable<ComponentValue> ItemsOf(Arguments properties) =>
        properties.Systems("of").SelectMany(target => Expansion.Of(target).HeldItems);

    private static Stock StockOf(Arguments properties)
    {
        RefuseChains(properties, "has no single failure that would take a part");
        if (properties.Whole("count") > Limits.StockCount)
            throw ModelException.PastLimit(
                "the count of this stock",
                Limits.StockCount,
                "leave out a stock that never runs empty",
                properties.Place("count")
            );
        if (ItemsOf(properties).FirstOrDefault(item => item.Behaviour.Repair is null) is { } item)
            properties.Warn(
                DiagnosticKind.Doubtful,
                "of",
                $"'{item}' has no 'repair:', so a part does not bring it back",
                "give it the time that fitting the part takes"
            );
        return new Stock(properties.Whole("count"), Components.Duration(properties, "resupply")!);
    }

    private static Stress StressOf(Arguments properties)
    {
        if (ItemsOf(properties).FirstOrDefault(item => item is ChainValue { Chain.IsMachine: false }) is { } chain)
            throw Bad(
                properties,
                $"the chain '{chain}' does not say which of its transitions are failures, so a stress cannot act on it",
                "mark its repairs with 'repair(...)'"
            );
        if (
            properties.Systems("of").Length > 0
            && !ItemsOf(properties)
                .Any(item => item is ChainValue || item.Behaviour.CanFail || item.Behaviour.Probability == 0)
        )
            properties.Warn(
                DiagnosticKind.Doubtful,
                "of",
                "a stress multiplies failure rates, and these items have only a probability",
                "give them a 'failure:', or fail them with a 'trigger'"
            );
        return new Stress(properties.Number("factor"));
    }

    private static Trigger TriggerOf(Arguments properties)
    {
        RefuseChains(properties, "has no single failure that a trigger could cause");
        return new Trigger(properties.Number("probability", 1));
    }

    private static void RefuseChains(Arguments properties, string because)
    {
        if (ItemsOf(properties).FirstOrDefault(item => item is ChainValue) is { } chain)
            throw Bad(
                properties,
                $"a {properties.Name} cannot act on the chain '{chain}', which {because}",
                "put a component in series with it, and name that"
            );
    }

    private static ModelException Bad(Arguments properties, string message, string help) =>
        new(DiagnosticKind.BadRule, message, help, properties.Place("of"));
}
