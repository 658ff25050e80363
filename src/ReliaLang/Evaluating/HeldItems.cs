using System.Runtime.CompilerServices;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// An item in a variable or a replaced param was made before the latest replacements. Read as it is, it would keep
/// its old numbers, and no plan or group would know it. So it is looked up again by its declaration.
/// </summary>
internal sealed class HeldItems(Evaluator evaluator)
{
    private readonly ConditionalWeakTable<Value, DeclarationSymbol> lists = [];

    private Dictionary<Location, DeclarationSymbol> ByHead =>
        field ??= evaluator
            .Model.Declarations.DistinctBy(symbol => symbol.Syntax.Head)
            .ToDictionary(symbol => symbol.Syntax.Head);

    public static bool AreIn(Value value) =>
        value switch
        {
            SystemValue or Score => true,
            NumberList => false,
            TableValue table => Array.Exists(table.Columns, AreIn),
            // A long column of data is not searched at each reading.
            ListValue { Count: > 1000 } and [Quantity or TextValue or DateValue or MissingValue, ..] => false,
            ListValue list => list.Any(AreIn),
            RecordValue record => record.Names.Any(name => AreIn(record[name])),
            _ => false,
        };

    /// <summary>Notes where a list of items was declared, since its length may rest on a param too.</summary>
    public void Remember(Value value, DeclarationSymbol symbol)
    {
        if (
            value is ListValue
            && (symbol.Syntax.Family is not null || (symbol.Kind == DeclarationKind.Let && AreIn(value)))
        )
            lists.TryAdd(value, symbol);
    }

    /// <param name="param">The replaced param that holds the value, if one does. An item that itself rests on that is meant as it was.</param>
    public Value AsTheyAreNow(Value value, DeclarationSymbol? param = null)
    {
        bool RestsOnParam(DeclarationSymbol symbol) =>
            param is not null && Dependencies.Reach([symbol]).Contains(param);
        Value Now(Value held) =>
            held switch
            {
                SystemValue { Name: { } name } item when ByHead.GetValueOrDefault(item.At) is { } symbol =>
                    RestsOnParam(symbol) ? held
                    : name.Position == 0 ? evaluator.ValueOf(symbol)
                    : evaluator.ValueOf(symbol) is ListValue family
                        ? family.ElementAtOrDefault(name.Position - 1) ?? throw Changed(item)
                    : Unknown.Value,
                CopyValue copy => Now(copy.Original) == copy.Original && IsCurrent(copy.Path)
                    ? held
                    : throw Changed(copy),
                GateValue { Copies: { } copies } gate => Now(copies.Pattern) == copies.Pattern
                    ? held
                    : throw Changed(gate),
                GateValue gate
                    when Array.ConvertAll(gate.Members, Now) is var members && !members.SequenceEqual(gate.Members) =>
                    members.Contains(Unknown.Value)
                        ? Unknown.Value
                        : new GateValue(
                            gate.Name,
                            gate.At,
                            gate.Logic,
                            gate.Threshold,
                            [.. members.Cast<SystemValue>()]
                        )
                        {
                            IsBlock = gate.IsBlock,
                            Rules = gate.Rules,
                        },
                Score score when Named(score.Name, DeclarationKind.Score).ToList() is [var symbol] => evaluator.ValueOf(
                    symbol
                ),
                ListValue when lists.TryGetValue(held, out var symbol) && !RestsOnParam(symbol) => evaluator.ValueOf(
                    symbol
                ),
                ListValue list when AreIn(list) => list.Map(Now),
                RecordValue record when AreIn(record) => record.Map(Now),
                _ => held,
            };

        return Now(value);
    }

    private static ModelException Changed(SystemValue item) =>
        new(
            DiagnosticKind.WrongKind,
            $"'{item}' was picked before the params that it rests on were replaced or drawn",
            "name it inside the 'with', 'uncertainty' or 'minimize', and pass only its number in, as in 'trains[i]'"
        );

    private IEnumerable<DeclarationSymbol> Named(string name, DeclarationKind kind) =>
        evaluator.Model.Declarations.Where(symbol => symbol.Kind == kind && symbol.Name == name);

    /// <summary>Whether the blocks that made a copy are still those that their names stand for.</summary>
    private bool IsCurrent(CopyPath? path) =>
        path is null
        || (
            IsCurrent(path.Outer)
            && Named(path.Set.Name.Split('[', '.')[0], DeclarationKind.Block)
                .All(block =>
                    CopySet
                        .PartsOf(Arguments.Flatten(evaluator.ValueOf(block)).OfType<SystemValue>())
                        .Contains(path.Set)
                )
        );
}
