using System.Numerics;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>A scenario's new values, as a record by the names of their params.</summary>
internal sealed class ScenarioValue(Replacement[] replacements)
    : RecordValue([.. replacements.Select(each => each.Param.Name)])
{
    public Replacement[] Replacements { get; } = replacements;

    public override Value this[int field] => Replacements[field].Value;
}

/// <summary>Works out the new values that a scenario, a 'with' or the caller gives to params.</summary>
internal sealed class Replacements(Evaluator evaluator)
{
    /// <summary>Null after a mistake.</summary>
    public Replacement[]? Of(BodySyntax body, Scope? scope)
    {
        var written = new List<(DeclarationSymbol, ExpressionSyntax)>();
        foreach (var entry in body.Entries)
        {
            if (evaluator.Model.Symbols.GetValueOrDefault(entry.Label!) is DeclarationSymbol param)
                written.Add((param, entry.Value));
            else
                evaluator.Expressions.Evaluate(entry.Value, scope);
        }

        var replacements = Of(written, scope);
        bool isSound =
            written.Count == body.Entries.Length && Array.TrueForAll(replacements, each => each.Value is not Unknown);
        return isSound ? replacements : null;
    }

    /// <summary>All the new values are worked out before any is in force. One with a mistake is unknown.</summary>
    public Replacement[] Of(IReadOnlyList<(DeclarationSymbol Param, ExpressionSyntax Value)> written, Scope? scope)
    {
        var replacements = new Replacement[written.Count];
        foreach (var (index, (param, expression)) in written.Index())
        {
            var (value, trace) = evaluator.Traced(() =>
                evaluator.Guarded(expression.At, () =>
                    Fitted(param, evaluator.Following.EvaluateToHold(expression, scope))
                )
            );
            evaluator.Note(trace);
            replacements[index] = new Replacement(param, value, trace);
            WarnOfOwnOldData(replacements[index], expression.At);
            if (written.Count > 1)
                WarnOfOldValue(replacements[index], expression.At, written.Select(each => each.Param), "beside it");
        }
        return replacements;
    }

    /// <summary>
    /// Warns if a new value was worked out from a param that is replaced as well, and so rests on its old value.
    /// </summary>
    /// <param name="where">The place of those other replacements, in words.</param>
    public void WarnOfOldValue(
        Replacement replacement,
        Location at,
        IEnumerable<DeclarationSymbol> replaced,
        string where
    )
    {
        var (param, value, trace) = replacement;
        if (value is Unknown)
            return;

        // Items follow every replacement but those that are named along with them.
        BigInteger read = value.Contents.HasFlag(Contents.Data) ? trace.Params & trace.Sources : trace.Named;
        if (replaced.FirstOrDefault(other => other != param && !(other.Bit & read).IsZero) is not { } stale)
            return;
        if (
            !value.Contents.HasFlag(Contents.Data)
            && !Following.Applies(evaluator.Speculate(() => evaluator.ValueOf(stale)))
        )
            return;

        evaluator.Report(
            DiagnosticKind.Misleading,
            at,
            $"'{stale.Name}' here is its value from before these replacements, not the one given {where}",
            $"write the value out, or define the param '{param.Name}' through '{stale.Name}'"
        );
    }

    /// <summary>The new value of a param, which must be of the same kind and unit as the one it has.</summary>
    public Value Fitted(DeclarationSymbol param, Value value)
    {
        var old = evaluator.Speculate(() => evaluator.ValueOf(param));
        if (!Fits(old, value))
        {
            throw new ModelException(
                old is Quantity && value is Quantity ? DiagnosticKind.WrongUnit : DiagnosticKind.WrongKind,
                $"the param '{param.Name}' is {old.Kind}, but this is {value.Kind}",
                $"give it a value like the one it has, {Wording.Short($"{old}")}"
            );
        }

        bool isBareZero = value is Quantity { Number: 0 } zero && zero.Dimension == Dimension.Any;
        return isBareZero && old is Quantity unit ? new Quantity(0, unit.Dimension) : value;
    }

    /// <summary>The items in a record may be defined through the numbers of the very param that it replaces.</summary>
    private void WarnOfOwnOldData(Replacement replacement, Location at)
    {
        var (param, value, trace) = replacement;
        bool isMixed = value.Contents.HasFlag(Contents.Data | Contents.Items);
        if (!isMixed || (trace.Params & ~trace.Named & param.Bit).IsZero)
            return;
        evaluator.Report(
            DiagnosticKind.Misleading,
            at,
            $"an item here is defined through '{param.Name}', and keeps the value that '{param.Name}' had before",
            "hold the items and their numbers in separate params"
        );
    }

    private static bool Fits(Value old, Value value) =>
        (old, value) switch
        {
            (Unknown, _) or (_, Unknown) => true,
            (SystemValue, SystemValue) or (ListValue, ListValue) or (RecordValue, RecordValue) => true,
            (TextValue or WarmValue, TextValue or WarmValue) => true,
            (Quantity before, Quantity after) => before.Dimension.Fits(after.Dimension),
            _ => old.Kind == value.Kind,
        };
}
