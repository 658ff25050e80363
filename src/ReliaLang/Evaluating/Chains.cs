using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Markov chains written by hand.</summary>
internal static class Chains
{
    public static Value Declare(Evaluator evaluator, DeclarationSymbol symbol)
    {
        var (body, states, isSound) = (symbol.Syntax.Body!, new Dictionary<string, int>(), true);
        bool Passes(Location at, Func<Value> check) =>
            evaluator.Guarded(at, check) is not Unknown and { IsPending: false } || (isSound = false);
        int Number(NameSyntax state) => states.TryAdd(state.Text, states.Count) ? states.Count - 1 : states[state.Text];

        var (moves, written) = (new List<(int From, int To, double Rate)>(), new Dictionary<(int, int), Location>());
        foreach (var entry in body.Entries.Where(entry => entry.Target is not null))
        {
            var (from, to, rate) = (
                Number(entry.Label!),
                Number(entry.Target!),
                evaluator.Expressions.Evaluate(entry.Value, null)
            );
            bool isValid = Passes(entry.At, () =>
            {
                if (from == to)
                    throw new ModelException(
                        DiagnosticKind.BadChain,
                        $"a transition from '{entry.Label!.Text}' to itself changes nothing",
                        "remove it, or check the names"
                    );
                if (!written.TryAdd((from, to), entry.At))
                    throw new ModelException(
                        DiagnosticKind.Duplicate,
                        $"this transition is given twice, first at {written[(from, to)].From(entry.At)}",
                        "write one, with the sum of the rates if both are meant"
                    );
                if (rate is not Unknown)
                    ParameterType.Rate.Check(rate, $"{entry.Label!.Text} -> {entry.Target!.Text}", entry.Value.At);
                return rate;
            });
            if (isValid)
                moves.Add((from, to, ((Quantity)rate).Number));
        }
        if (evaluator.Model.Arguments.GetValueOrDefault(body) is not [{ } start, { } down])
            return Unknown.Value;

        if (states.Count == 0 && start is NameSyntax alone)
            Number(alone);
        int State(ExpressionSyntax name) => !Passes(name.At, () => name is NameSyntax state
                    ? states.ContainsKey(state.Text)
                        ? BooleanValue.True
                        : throw new ModelException(
                            DiagnosticKind.BadChain,
                            $"no transition has the state '{state.Text}'",
                            Wording.Suggest(state.Text, states.Keys, "the states are")
                        )
                    : throw new ModelException(
                        DiagnosticKind.BadChain,
                        "the name of a state must stand here",
                        "write 'start: up' and 'down: [lost]'"
                    )) ? 0 : states[((NameSyntax)name).Text];
        var (first, downs) = (State(start), ((down as ListSyntax)?.Items ?? [down]).Select(State).ToHashSet());
        if (!isSound)
            return Unknown.Value;

        WarnOfUnreachable(evaluator, symbol, states, written, first);
        return new ChainValue(
            new ItemName(symbol.Name),
            symbol.Syntax.Head,
            new HandChain([.. states.Keys], first, [.. states.Values.Select(downs.Contains)], [.. moves])
        );
    }

    private static void WarnOfUnreachable(
        Evaluator evaluator,
        DeclarationSymbol symbol,
        Dictionary<string, int> states,
        Dictionary<(int From, int To), Location> written,
        int start
    )
    {
        var (onward, reached, pending) = (
            written.Keys.ToLookup(move => move.From, move => move.To),
            new HashSet<int> { start },
            new Stack<int>([start])
        );
        while (pending.TryPop(out int state))
        {
            foreach (int next in onward[state].Where(reached.Add))
                pending.Push(next);
        }
        foreach (var (move, at) in written.Where(entry => !reached.Contains(entry.Key.From)).Take(1))
        {
            string name = states.Keys.ElementAt(move.From);
            evaluator.Report(
                DiagnosticKind.Doubtful,
                at,
                $"nothing leads to the state '{name}' of '{symbol.Name}'",
                Wording.NearMiss(name, states.Keys) ?? "add the transition into it, or remove it"
            );
        }
    }
}
