using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>A result as it would be with one thing different.</summary>
internal sealed record WhatIf(string Subject, string Change, Value? Result);

/// <summary>How one report or requirement came about, in one scenario.</summary>
internal sealed class Explanation
{
    public const int MostMeasures = 4;
    public const int MostTried = 40;

    private readonly Evaluator evaluator;
    private readonly HashSet<DeclarationSymbol> takenIn = [];

    /// <summary>The session must be fresh, and in its scenario, so that every measure is solved anew.</summary>
    public Explanation(Session session, DeclarationSymbol subject)
    {
        evaluator = session.Evaluator;
        Subject = subject;
        evaluator.OnSolved = Note;
        Result = evaluator.Evaluate(subject);
        evaluator.OnSolved = null;
        var inputs = Dependencies.Reach([.. subject.Uses, .. takenIn], looksInside: symbol => !IsGivenItems(symbol));
        Inputs = [.. inputs.OrderBy(symbol => symbol.Order)];
    }

    public DeclarationSymbol Subject { get; }

    public Evaluated Result { get; }

    public List<DeclarationSymbol> Inputs { get; }

    /// <summary>Each measure as it was first solved, and how often a sweep or a search solved it.</summary>
    public List<(SolvedMeasure First, int Times)> Measures { get; } = [];

    /// <summary>The figure of a result that has one: itself, or what a requirement compares.</summary>
    public static Value Shown(Value value) =>
        value is Verdict verdict ? verdict.Compared?.Left ?? verdict.Outcome : value;

    public (List<WhatIf> Tried, string? Note) ContributorsTo(SolvedMeasure measure) =>
        new Contributors(evaluator).To(measure);

    public Value ValueOf(DeclarationSymbol input) => evaluator.Evaluate(input).Value;

    /// <summary>
    /// The result with each numeric param 1 % higher or, where only a whole number will do, 1 higher or lower.
    /// </summary>
    public IEnumerable<WhatIf> Sensitivities()
    {
        var read = Inputs.Where(symbol =>
            symbol.Kind == DeclarationKind.Param && !(Result.Trace.Params & symbol.Bit).IsZero
        );
        return read.Take(MostTried).Select(Vary);
    }

    /// <summary>What such a param was first written as plays no part.</summary>
    private bool IsGivenItems(DeclarationSymbol symbol) =>
        symbol.Kind == DeclarationKind.Param
        && evaluator.Environment.ReplacementOf(symbol) is { Replacement: { Value: SystemValue } replacement }
        && (replacement.Trace.Params & symbol.Bit).IsZero;

    private void Note(SolvedMeasure measure)
    {
        takenIn.UnionWith(measure.System.Attachments);
        var origins = measure.System.Expansion.Instances.Select(instance => instance.Value.Origin);
        takenIn.UnionWith(origins.OfType<DeclaredOrigin>().Select(origin => origin.Symbol));
        int place = Measures.FindIndex(known => known.First.Call.At == measure.Call.At);
        if (place < 0)
            Measures.Add((measure, 1));
        else
            Measures[place] = (Measures[place].First, Measures[place].Times + 1);
    }

    private WhatIf Vary(DeclarationSymbol param)
    {
        foreach (var (words, value) in ChangesOf(param))
        {
            var tried = new Contributors(evaluator).Try(Subject.Syntax.Head, param.Name, words, () =>
                evaluator.With(param, value, () => evaluator.ValueOf(Subject))
            );
            if (tried.Result is not null)
                return tried;
        }
        return new WhatIf(param.Name, "", null);
    }

    /// <summary>In the order in which they are tried, until the model takes one.</summary>
    private IEnumerable<(string Words, Value Value)> ChangesOf(DeclarationSymbol param)
    {
        var value = ValueOf(param);
        if (value is BooleanValue truth)
            yield return ($"to {BooleanValue.Of(!truth.IsTrue)}", BooleanValue.Of(!truth.IsTrue));
        if (value is not Quantity { Number: not 0 } old)
            yield break;

        // A small step would part its dates from those of other plans and from the end of the span, which outweighs the
        // trend.
        if (old.Dimension == Dimension.Time && SetsDates(param))
        {
            yield return ("doubled", Quantity.Hours(2 * old.Number));
            yield return ("halved", Quantity.Hours(old.Number / 2));
            yield break;
        }

        yield return ("+1 %", new Quantity(old.Number * 1.01, old.Dimension));
        if (old.Dimension.IsPlain && double.IsInteger(old.Number))
        {
            yield return ("+1", Quantity.Plain(old.Number + 1));
            yield return ("-1", Quantity.Plain(old.Number - 1));
        }
        yield return ("-1 %", new Quantity(old.Number * 0.99, old.Dimension));
    }

    private bool SetsDates(DeclarationSymbol param)
    {
        var properties = Inputs
            .Where(symbol => symbol.Kind == DeclarationKind.Maintenance)
            .SelectMany(plan => plan.Syntax.Body!.Entries);
        var dates = properties.Where(entry => entry.Label!.Text is "every" or "first");
        return Dependencies.Reach(dates.SelectMany(entry => evaluator.Model.Named(entry.Value.At))).Contains(param);
    }
}
