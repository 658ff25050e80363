using ReliaLang.Binding;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>One evaluation of "[item for … if …]".</summary>
internal sealed class Comprehension(Evaluator evaluator, ComprehensionSyntax syntax)
{
    private readonly ListBuilder items = new();

    /// <summary>Whether a pending list or condition leaves it open which items there are.</summary>
    private bool isOpen;

    public Value Evaluate(Scope? scope)
    {
        if (!Run(0, scope))
            return Unknown.Value;
        if (items.Count == 0)
            evaluator.Expressions.Conditions.CheckUntaken(syntax.Item, scope);
        var list = items.Build();
        return isOpen ? Pending.Like(list) : list;
    }

    /// <summary>Adds the items that the clauses from one on give. False after a mistake.</summary>
    private bool Run(int index, Scope? scope)
    {
        if (index == syntax.Clauses.Length)
        {
            var item = evaluator.Following.EvaluateToHold(syntax.Item, scope);
            if (item is not Unknown)
                items.Add(item);
            return item is not Unknown;
        }
        return syntax.Clauses[index].Variable is null ? Filter(index, scope) : Loop(index, scope);
    }

    private bool Filter(int index, Scope? scope)
    {
        var source = syntax.Clauses[index].Source;
        var value = evaluator.Expressions.Evaluate(source, scope);
        if (value is Unknown)
            return false;

        var condition = evaluator.Expressions.Conditions.Decide(value, source.At);
        if (condition.IsPending)
            return RunOnSample(index + 1, scope);
        return !condition.IsTrue || Run(index + 1, scope);
    }

    private bool Loop(int index, Scope? scope)
    {
        var (name, source) = syntax.Clauses[index];
        var (value, trace) = evaluator.Traced(() => evaluator.Expressions.Evaluate(source, scope));
        evaluator.Note(trace);
        if (value is Unknown)
            return false;
        ParameterType.List.Check(value, "in", source.At);

        var list = (ListValue)value;
        var variable = (LocalSymbol)evaluator.Model.Symbols[name!];
        for (int turn = 0; turn < list.Count; turn++)
        {
            var inner = new Scope(variable, evaluator.Following.Picked(list[turn], source, scope), scope)
            {
                Environment = evaluator.Environment,
                Trace = trace,
                Turn = turn,
            };
            bool goesOn =
                evaluator.Expressions.Step() && (list.IsOpen ? RunOnSample(index + 1, inner) : Run(index + 1, inner));
            if (!goesOn)
                return false;
        }
        return true;
    }

    /// <summary>
    /// What may never be reached shows what the items are like, and no mistake can rest on its values.
    /// </summary>
    private bool RunOnSample(int index, Scope? scope)
    {
        isOpen = true;
        return evaluator.SpeculateOnPending(() => BooleanValue.Of(Run(index, scope))) == BooleanValue.True;
    }
}
