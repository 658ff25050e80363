using System.Diagnostics;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Binding;

/// <summary>Resolves the names in the expressions of one declaration, and matches arguments to parameters.</summary>
internal sealed class ExpressionBinder(BoundModel model, DeclarationSymbol owner, DiagnosticBag diagnostics)
{
    private readonly List<LocalSymbol> locals = [];

    /// <summary>The words that the argument being bound takes. They are read before names.</summary>
    private string[] words = [];

    private NameAdvisor Advisor => new(model, owner, locals);

    public LocalSymbol Declare(NameSyntax name)
    {
        CheckIsNoUnit(name);
        var local = new LocalSymbol(name);
        locals.Add(local);
        model.Symbols[name] = local;
        return local;
    }

    public void CheckIsNoUnit(NameSyntax name)
    {
        if (name.IsQuoted || FindUnit(name.Text) is not { } unit || unit == owner)
            return;
        // A block can never pass for a quantity, so here the clash cannot change a number.
        bool isBlock =
            ReferenceEquals(name, owner.Syntax.Name) && unit is UnitSymbol && owner.Kind == DeclarationKind.Block;
        diagnostics.Report(
            isBlock ? DiagnosticKind.Misleading : DiagnosticKind.UnitName,
            name.At,
            isBlock
                ? $"'{name.Text}' is a unit, which this block hides wherever no number stands before it"
                : $"'{name.Text}' is a unit, so it cannot be a name as it stands",
            $"choose another name, or write it in backticks wherever it is meant: `{name.Text}`"
        );
    }

    public void Bind(ExpressionSyntax? expression)
    {
        // Each level of brackets can hold a row of suffixes, so a tree may be far deeper than the limit of nesting.
        if (StackGuard.IsLow)
        {
            BindOnFreshStack(expression);
            return;
        }
        switch (expression)
        {
            case null or TextSyntax or DateSyntax or BooleanSyntax or NumberSyntax { Unit: null }:
                break;
            case IndexSyntax index:
                BindAll(index.Index, index.Target);
                break;
            case FieldSyntax field:
                Bind(field.Target);
                break;
            case WithSyntax with:
                BindReplacements(with.Replacements);
                Bind(with.Target);
                break;
            case NameSyntax name:
                BindValue(name);
                break;
            case NumberSyntax { Unit: { } unit }:
                BindUnit(unit);
                break;
            case BracketedSyntax bracketed:
                Bind(bracketed.Inner);
                break;
            case UnarySyntax unary:
                Bind(unary.Operand);
                break;
            case ListSyntax list:
                BindAll(list.Items);
                break;
            case OperationSyntax operation:
                BindOperation(operation);
                break;
            case IfSyntax choice:
                BindAll(choice.Condition, choice.Then, choice.Else);
                break;
            case AsSyntax shown:
                BindAll(shown.Target, shown.Unit);
                break;
            case CallSyntax call:
                BindCall(call);
                break;
            case BodySyntax record:
                BindRecord(record);
                break;
            case ComprehensionSyntax comprehension:
                BindComprehension(comprehension);
                break;
            case VoteSyntax vote:
                owner.HasPattern |= vote.Pattern is not null;
                owner.Copies |= owner.HasPattern;
                BindAll(vote.Needed, vote.Members, vote.Pattern);
                break;
            case RuledSyntax ruled:
                Bind(ruled.Block);
                BindProperties(ruled.Rules, Properties.Block, ruled.Rules.At);
                break;
            default:
                throw new UnreachableException($"No binding for {expression.GetType().Name}.");
        }
    }

    public void BindProperties(BodySyntax body, Signature signature, Location at)
    {
        RefuseRows(body);
        owner.SharesSpares |=
            signature == Properties.Block && Array.Exists(body.Entries, entry => entry.Label!.Text == "spares");
        BindArguments(body, signature, body.Entries, at, "property");
    }

    public void BindReplacements(BodySyntax body)
    {
        BindRecord(body);
        foreach (var entry in body.Entries)
            BindParam(entry.Label!);
    }

    public DeclarationSymbol? BindParam(NameSyntax name)
    {
        if (!owner.File.Values.TryGetValue(name.Text, out var symbol))
        {
            if (!owner.File.IsIncomplete)
                diagnostics.Report(
                    DiagnosticKind.NotAParam,
                    name.At,
                    $"there is no param '{name.Text}'",
                    Advisor.ForParam(name.Text)
                );
            return null;
        }
        if (symbol.Kind == DeclarationKind.Param)
        {
            model.Symbols[name] = symbol;
            return symbol;
        }
        if (symbol.Kind != DeclarationKind.Broken)
            diagnostics.Report(
                DiagnosticKind.NotAParam,
                name.At,
                $"'{name.Text}' is declared with '{symbol.Syntax.Keyword}', and only a param can be replaced",
                $"declare the value with 'param', at {symbol.Syntax.Head.From(name.At)}"
            );
        return null;
    }

    public void RefuseRows(BodySyntax body)
    {
        if (body.Rows.Length > 0)
            diagnostics.Report(
                DiagnosticKind.Syntax,
                body.Rows[0],
                "a row of a table cannot stand here",
                "declare the table on its own: 'table name { ... }'"
            );
    }

    private void BindOnFreshStack(ExpressionSyntax? expression) =>
        StackGuard.OnFreshStack(() =>
        {
            Bind(expression);
            return true;
        });

    private void BindAll(params ReadOnlySpan<ExpressionSyntax?> expressions)
    {
        foreach (var expression in expressions)
            Bind(expression);
    }

    private Symbol? FindUnit(string name) =>
        owner.File.Values.GetValueOrDefault(name) is { Syntax.Keyword: "unit" } declared
            ? declared
            : model.Prelude.Units.GetValueOrDefault(name);

    private void Resolve(NameSyntax name, Symbol symbol)
    {
        model.Symbols[name] = symbol;
        if (symbol is DeclarationSymbol declaration)
            owner.Uses.Add(declaration);
    }

    private void BindValue(NameSyntax name)
    {
        if (FindValue(name) is { } symbol)
        {
            Resolve(name, symbol);
        }
        else if (!owner.File.IsIncomplete)
        {
            // The search for a near miss is slow, and a full bag would not show it.
            var help = diagnostics.IsFull ? "declare it" : Advisor.ForValue(name.Text, words);
            diagnostics.Report(DiagnosticKind.UnknownName, name.At, $"nothing is called '{name.Text}'", help);
        }
    }

    private Symbol? FindValue(NameSyntax name)
    {
        Symbol? own = locals.FindLast(local => local.Name == name.Text);
        own ??= owner.File.Values.GetValueOrDefault(name.Text);
        var word = model.Prelude.Words.GetValueOrDefault(name.Text);
        if (name.IsQuoted)
            return own ?? FindUnit(name.Text);
        if (words.Contains(name.Text))
            return word;

        var unit = FindUnit(name.Text);
        // A name that wrongly took a unit's was reported where it is declared; its uses must not add to that.
        bool isOwnBare =
            own is LocalSymbol { Declared.IsQuoted: false } or DeclarationSymbol { Syntax.Name.IsQuoted: false };
        if (unit is UnitSymbol && isOwnBare)
            return own;
        return unit ?? own ?? word;
    }

    private void BindUnit(NameSyntax name)
    {
        if (FindUnit(name.Text) is { } unit)
        {
            Resolve(name, unit);
            return;
        }
        bool isBroken = owner.File.Values.GetValueOrDefault(name.Text) is { Kind: DeclarationKind.Broken };
        if (isBroken || owner.File.IsIncomplete)
            return;
        var help = Advisor.ForUnit(name.Text);
        diagnostics.Report(DiagnosticKind.UnknownName, name.At, $"there is no unit '{name.Text}'", help);
    }

    private void BindOperation(OperationSyntax operation)
    {
        BindAll(operation.Operands);
        if (
            operation is
            {
                Operators: [Operator.Power],
                Operands: [NumberSyntax { Unit: { Text: not "%" } unit, Value: not (0 or 1) } number, var power]
            }
        )
        {
            diagnostics.Report(
                DiagnosticKind.Misleading,
                operation.At,
                "a number binds to its unit first, so the number is raised to the power too",
                $"write '{Wording.Exact(number.Value)} * {unit.Text}^{Wording.Short(power.At.Text)}' to raise the unit "
                    + $"alone, or '({number.At.Text})' to raise both"
            );
        }
    }

    private void BindRecord(BodySyntax record)
    {
        RefuseRows(record);
        var seen = new HashSet<string>();
        foreach (var entry in record.Entries)
        {
            if (entry.Target is not null)
                diagnostics.Report(
                    DiagnosticKind.Syntax,
                    entry.At,
                    "a transition with '->' can stand only in a chain",
                    "write 'name: value'"
                );
            else if (!seen.Add(entry.Label!.Text))
                diagnostics.Report(
                    DiagnosticKind.Duplicate,
                    entry.Label.At,
                    $"'{entry.Label.Text}' is given twice",
                    "keep one"
                );
            Bind(entry.Value);
        }
    }

    private void BindComprehension(ComprehensionSyntax comprehension)
    {
        int outer = locals.Count;
        foreach (var clause in comprehension.Clauses)
        {
            Bind(clause.Source);
            if (clause.Variable is not null)
                Declare(clause.Variable);
        }
        Bind(comprehension.Item);
        locals.RemoveRange(outer, locals.Count - outer);
    }

    private void BindCall(CallSyntax call)
    {
        string name = call.Function.Text;
        Symbol? function = owner.File.Functions.GetValueOrDefault(name);
        function ??= model.Prelude.Functions.GetValueOrDefault(name);
        if (function is not null)
        {
            Resolve(call.Function, function);
        }
        else if (!owner.File.IsIncomplete)
        {
            var help = diagnostics.IsFull ? "declare it" : Advisor.ForFunction(name);
            diagnostics.Report(DiagnosticKind.UnknownName, call.Function.At, $"there is no function '{name}'", help);
        }
        owner.Measures |= function is BuiltinSymbol { IsMeasure: true };

        if (SignatureOf(function) is { } signature)
            BindArguments(call, signature, call.Arguments, call.Function.At, "argument");
        else
            BindAll([.. call.Arguments.Select(argument => argument.Value)]);
    }

    private static Signature? SignatureOf(Symbol? function) =>
        function switch
        {
            null or DeclarationSymbol { Kind: DeclarationKind.Broken } => null,
            DeclarationSymbol declared => declared.Signature,
            BuiltinSymbol builtin => builtin.Signature,
            _ => throw new UnreachableException($"{function.GetType().Name} is no function."),
        };

    public void BindArguments(
        ExpressionSyntax holder,
        Signature signature,
        EntrySyntax[] entries,
        Location at,
        string noun
    )
    {
        string[] outerWords = words;
        if (signature.Match(entries, at, noun, diagnostics) is { } matched)
        {
            model.Arguments[holder] = matched;
            for (int i = 0; i < matched.Length; i++)
                BindArgument(signature.Parameters[i], matched[i]);
        }
        else
        {
            words = [];
            BindAll([.. entries.Select(entry => entry.Value)]);
        }
        words = outerWords;
    }

    private void BindArgument(Parameter parameter, ExpressionSyntax? argument)
    {
        words = parameter.Type.Words;
        if (parameter.Type != ParameterType.ParamName || argument is null)
            Bind(argument);
        else if (argument is NameSyntax param)
            BindParam(param);
        else
            diagnostics.Report(
                DiagnosticKind.NotAParam,
                argument.At,
                $"'{parameter.Name}' needs the name of a param",
                "declare one with 'param', and name it here"
            );
    }
}
