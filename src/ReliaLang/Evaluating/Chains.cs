using ReliaLang.Diagnostics;
using ReliaLang.Engines.Dynamics;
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
            ? new ChainValue(origin, new HandChain([""], 0, [false], []), isPending: true)
            : new Chains(evaluator, origin, scope).Read();

    private Value Read()
    {
        var body = origin.Symbol.Syntax.Body!;
        foreach (var transition in body.Entries.Where(entry => entry.Target is not null))
            Guard(transition.At, () => AddMove(transition));
        if (evaluator.Model.Arguments.GetValueOrDefault(body) is not [{ } start, { } down])
            return Unknown.Value;
        if (names.Count == 0 && start is NameSyntax alone)
            Number(alone);

        int first = 0;
        var isDown = new bool[names.Count];
        Guard(start.At, () => first = StateOf(start));
        foreach (var state in (down as ListSyntax)?.Items ?? [down])
            Guard(state.At, () => isDown[StateOf(state)] = true);
        if (!isSound)
            return Unknown.Value;

        WarnOfUnreachable(first);
        return new ChainValue(origin, new HandChain([.. names], first, [.. isDown], [.. moves]), isPending);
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

        ParameterType.Rate.Check(rate, $"{names[from]} -> {names[to]}", transition.Value.At);
        isPending |= rate.IsPending;
        moves.Add(new ChainMove(from, to, evaluator.BareNumber((Quantity)rate, transition.Value.At)));
    }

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
        throw new ModelException(
            DiagnosticKind.BadChain,
            $"no transition has the state '{state.Text}'",
            Wording.Suggest(state.Text, names, "the states are")
        );
    }

    private void WarnOfUnreachable(int start)
    {
        var onward = written.Keys.ToLookup(move => move.From, move => move.To);
        var reached = new HashSet<int> { start };
        var pending = new Stack<int>(reached);
        while (pending.TryPop(out int state))
        {
            foreach (int next in onward[state].Where(reached.Add))
                pending.Push(next);
        }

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
