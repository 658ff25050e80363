using ReliaLang.Diagnostics;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Reads a Markov chain that is written by hand.</summary>
internal sealed class Chains(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
{
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<(int From, int To), Location> written = [];
    private readonly List<ChainMove> moves = [];
    private bool isSound = true;
    private bool isPending;

    public static Value Declare(Evaluator evaluator, DeclaredOrigin origin, Scope? scope) =>
        evaluator.Mode == Mode.Outline
            ? new ChainValue(origin, new HandChain([""], 0, [false], [])) { HasPendingNumbers = true }
            : new Chains(evaluator, origin, scope).Read();

    private Value Read()
    {
        var body = origin.Symbol.Syntax.Body!;
        foreach (var transition in body.Entries.Where(entry => entry.Target is not null))
            Guard(transition.At, () => AddMove(transition));
        if (evaluator.Model.Arguments.GetValueOrDefault(body) is not [{ } start, { } down, var rated])
            return Unknown.Value;
        if (names.Count == 0 && start is NameSyntax alone)
            Number(alone);

        int first = 0;
        var isDown = new bool[names.Count];
        Guard(start.At, () => first = StateOf(start));
        foreach (var state in (down as ListSyntax)?.Items ?? [down])
            Guard(state.At, () => isDown[StateOf(state)] = true);
        Quantity[]? capacities = null;
        if (rated is not null && isSound)
            Guard(rated.At, () => capacities = CapacitiesOf(rated, isDown));
        if (!isSound)
            return Unknown.Value;

        WarnOfUnreachable(first);
        var chain = new HandChain([.. names], first, [.. isDown], [.. moves])
        {
            IsMachine = moves.Exists(move => move.IsRepair),
        };
        return new ChainValue(origin, chain) { HasPendingNumbers = isPending, Capacities = capacities };
    }

    /// <summary>Reports a mistake and goes on, so that each line is checked.</summary>
    private void Guard(Location at, Action step)
    {
        try
        {
            step();
        }
        catch (ModelException mistake)
        {
            evaluator.Report(mistake, at);
            isSound = false;
        }
    }

    private void AddMove(EntrySyntax transition)
    {
        int from = Number(transition.Label!);
        int to = Number(transition.Target!);
        var rate = evaluator.Expressions.Evaluate(transition.Value, scope);
        isSound &= rate is not Unknown;
        if (from == to)
            throw new ModelException(
                DiagnosticKind.BadChain,
                $"a transition from '{names[from]}' to itself changes nothing",
                "remove it, or check the names"
            );
        if (!written.TryAdd((from, to), transition.At))
            throw new ModelException(
                DiagnosticKind.Duplicate,
                $"this transition is given twice, first at {written[(from, to)].From(transition.At)}",
                "write one, with the sum of the rates if both are meant"
            );
        if (rate is Unknown)
            return;
        if (rate is RepairValue repair)
        {
            isPending |= repair.IsPending;
            moves.Add(new ChainMove(from, to, repair.Rate, IsRepair: true));
            return;
        }

        ParameterType.Rate.Check(rate, $"{names[from]} -> {names[to]}", transition.Value.At);
        isPending |= rate.IsPending;
        moves.Add(new ChainMove(from, to, evaluator.BareNumber((Quantity)rate, transition.Value.At)));
    }

    /// <summary>For each state; null after a mistake that has been reported.</summary>
    private Quantity[]? CapacitiesOf(ExpressionSyntax written, bool[] isDown)
    {
        var value = evaluator.Expressions.Evaluate(written, scope);
        isSound &= value is not Unknown;
        if (value is Unknown)
            return null;
        if (value is not RecordValue record)
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"the capacity of a chain is a record of its states, but this is {value.Kind}",
                $"write 'capacity: {{ {names[0]}: 100 }}', with each state in which it is up"
            );
        if (Array.Find(record.Names, name => !numbers.ContainsKey(name)) is { } stray)
            throw NoSuchState(stray);

        isPending |= record.IsPending;
        evaluator.WarnOfLostError(record, written.At);
        var capacities = new Quantity[names.Count];
        foreach (var (state, name) in names.Index())
        {
            if (!record.Names.Contains(name) && !isDown[state])
                throw new ModelException(
                    DiagnosticKind.BadChain,
                    $"the chain is up in '{name}', which has no capacity",
                    $"add '{name}:' to 'capacity:'"
                );

            var stated = record.Names.Contains(name) ? record[name] : new Quantity(0, Dimension.Any);
            ParameterType.FiniteFromZero.Check(stated, name, written.At);
            capacities[state] = (Quantity)stated;
            if (isDown[state] && capacities[state].Number > 0)
                throw new ModelException(
                    DiagnosticKind.BadChain,
                    $"the chain is down in '{name}', so it delivers nothing there",
                    "take the state out of 'down:' or out of 'capacity:'"
                );
        }
        return capacities;
    }

    private ModelException NoSuchState(string name) =>
        new(
            DiagnosticKind.BadChain,
            $"no transition has the state '{name}'",
            Wording.Suggest(name, names, "the states are")
        );

    private int Number(NameSyntax state)
    {
        if (numbers.TryAdd(state.Text, names.Count))
            names.Add(state.Text);
        return numbers[state.Text];
    }

    private int StateOf(ExpressionSyntax expression)
    {
        if (expression is not NameSyntax state)
            throw new ModelException(
                DiagnosticKind.BadChain,
                "the name of a state must stand here",
                "write 'start: up' and 'down: [lost]'"
            );
        if (numbers.TryGetValue(state.Text, out int number))
            return number;
        throw NoSuchState(state.Text);
    }

    private void WarnOfUnreachable(int start)
    {
        var onward = written.Keys.ToLookup(move => move.From, move => move.To);
        var reached = Graph.Reach([start], state => onward[state]);

        foreach (var (move, at) in written.Where(entry => !reached.Contains(entry.Key.From)).Take(1))
        {
            string name = names[move.From];
            evaluator.Report(
                DiagnosticKind.Doubtful,
                at,
                $"nothing leads to the state '{name}' of '{origin.Name}'",
                Wording.NearMiss(name, names) ?? "add the transition into it, or remove it"
            );
        }
    }
}
