using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Binding;

/// <summary>Resolves the names in the expressions of one declaration, and matches arguments to parameters.</summary>
internal sealed class ExpressionBinder(BoundModel model, DeclarationSymbol owner, DiagnosticBag diagnostics)
{
    private readonly List<LocalSymbol> locals = [];
    private string[] words = [];

    public LocalSymbol Declare(NameSyntax name)
    {
        CheckIsNoUnit(name);
        locals.Add(new LocalSymbol(name));
        model.Symbols[name] = locals[^1];
        return locals[^1];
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
        // Suffixes nest to the left without limit, so they are walked in a loop.
        for (
            ;
            expression is IndexSyntax or FieldSyntax or WithSyntax;
            expression = (expression as IndexSyntax)?.Target
                    ?? (expression as FieldSyntax)?.Target
                    ?? ((WithSyntax)expression).Target
        )
        {
            if (expression is IndexSyntax index)
                Bind(index.Index);
            if (expression is WithSyntax with)
                BindReplacements(with.Replacements);
        }
        switch (expression)
        {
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
                owner.Copies |= owner.HasPattern |= vote.Pattern is not null;
                BindAll(vote.Needed, vote.Members, vote.Pattern);
                break;
            case RuledSyntax ruled:
                Bind(ruled.Block);
                BindProperties(ruled.Rules, Properties.Block, ruled.Rules.At);
                break;
        }
    }

    public void BindProperties(BodySyntax body, Signature signature, Location at)
    {
        RefuseRows(body);
        BindArguments(body, signature, body.Entries, at, "property");
    }

    public void BindReplacements(BodySyntax body)
    {
        BindRecord(body);
        var replaced = body.Entries.Select(entry => BindParam(entry.Label!)).ToList();
        foreach (var entry in body.Entries)
        {
            var read =
                replaced.Count > 1 && entry.Value is not NumberSyntax
                    ? NamesIn(entry.Value.At)
                        .FirstOrDefault(name =>
                            name != entry.Label!.Text && replaced.Exists(param => param?.Name == name)
                        )
                    : null;
            if (read is not null)
                diagnostics.Report(
                    DiagnosticKind.Misleading,
                    entry.Value.At,
                    $"'{read}' here is its value from before these replacements, not the one given beside it",
                    $"write the number out, or define the param '{entry.Label!.Text}' through '{read}'"
                );
        }
    }

    public DeclarationSymbol? BindParam(NameSyntax name)
    {
        var symbol = owner.File.Values.GetValueOrDefault(name.Text);
        if (symbol is { Kind: DeclarationKind.Param })
            return (DeclarationSymbol)(model.Symbols[name] = symbol);
        if (symbol is { Kind: DeclarationKind.Broken } || (symbol is null && owner.File.IsIncomplete))
            return null;
        var known = owner
            .File.Values.Values.Where(each => each.Kind == DeclarationKind.Param)
            .Select(each => each.Name);
        diagnostics.Report(
            DiagnosticKind.NotAParam,
            name.At,
            symbol is null
                ? $"there is no param '{name.Text}'"
                : $"'{name.Text}' is declared with '{symbol.Syntax.Keyword}', and only a param can be replaced",
            symbol is null
                ? Wording.Suggest(name.Text, known, "the params are")
                : $"declare the value with 'param', at {symbol.Syntax.Head.From(name.At)}"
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

    private IEnumerable<string> NamesIn(Location at) =>
        Parser
            .Tokenize(new SourceText("", at.Text))
            .Where(token => Layout.IsName(token.Type))
            .Select(token => token.Text.Trim('`'))
            .Where(name => !locals.Exists(local => local.Name == name));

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
        var own = (Symbol?)locals.FindLast(local => local.Name == name.Text)
            ?? owner.File.Values.GetValueOrDefault(name.Text);
        var word = model.Prelude.Words.GetValueOrDefault(name.Text);
        var symbol =
            name.IsQuoted ? own ?? FindUnit(name.Text)
            : words.Contains(name.Text) ? word
            : FindUnit(name.Text) ?? own ?? word;
        // A name that wrongly took a unit's was reported where it is declared; its uses must not add to that.
        if (
            symbol is UnitSymbol
            && own is LocalSymbol { Declared.IsQuoted: false } or DeclarationSymbol { Syntax.Name.IsQuoted: false }
        )
            symbol = own;
        if (symbol is not null)
            Resolve(name, symbol);
        else if (!owner.File.IsIncomplete && !diagnostics.IsFull)
            diagnostics.Report(
                DiagnosticKind.UnknownName,
                name.At,
                $"nothing is called '{name.Text}'",
                ValueHelp(name.Text)
            );
        else if (!owner.File.IsIncomplete)
            diagnostics.Report(DiagnosticKind.UnknownName, name.At, $"nothing is called '{name.Text}'", "declare it");
    }

    private string ValueHelp(string name)
    {
        if (owner.File.Functions.ContainsKey(name) || model.Prelude.Functions.ContainsKey(name))
            return $"'{name}' is a function: give it its arguments, as in '{name}(...)'";
        if (
            model.Declarations.FirstOrDefault(symbol => symbol.Name == name && symbol.Kind == DeclarationKind.Report) is
            { } report
        )
            return $"an import does not bring reports: declare it with 'let' at {report.Syntax.Head}";
        var candidates = words
            .Concat(locals.Select(local => local.Name))
            .Concat(owner.File.Values.Keys.Where(key => key != owner.Name))
            .Concat(model.Prelude.Units.Keys);
        return (
                Wording.Nearest(name, candidates)
                ?? (name.Length > 1 ? Unit.OtherSpellings.GetValueOrDefault(name) : null)
            )
                is { } near
                ? $"did you mean '{near}'?"
            : words.Length > 0 ? $"write {Wording.Quoted(words, "or")}"
            : "declare it, or import the file that does; text goes in quotes";
    }

    private void BindUnit(NameSyntax name)
    {
        if (FindUnit(name.Text) is { } unit)
        {
            Resolve(name, unit);
            return;
        }
        if (
            owner.File.IsIncomplete
            || owner.File.Values.GetValueOrDefault(name.Text) is { Kind: DeclarationKind.Broken }
        )
            return;
        var units = model.Prelude.Units.Keys.Concat(
            owner.File.Values.Values.Where(symbol => symbol.Kind == DeclarationKind.Unit).Select(symbol => symbol.Name)
        );
        string help =
            name.Text is ['o', 'o', >= '0' and <= '9', ..]
                ? $"a vote is written with 'of', as in '2 of {name.Text[2..]} pump'"
            : name.Text is ['_', >= '0' and <= '9', ..] ? "a number cannot hold '_': write 250000 or 2.5e5"
            : owner.File.Values.ContainsKey(name.Text) || locals.Exists(local => local.Name == name.Text)
                ? $"to multiply, write '* {name.Text}'"
            : (Unit.OtherSpellings.GetValueOrDefault(name.Text) ?? Wording.Nearest(name.Text, units)) is { } near
                ? $"did you mean '{near}'?"
            : $"declare it with 'unit {name.Text}'";
        diagnostics.Report(DiagnosticKind.UnknownName, name.At, $"there is no unit '{name.Text}'", help);
    }

    private void BindOperation(OperationSyntax operation)
    {
        BindAll(operation.Operands);
        if (
            operation is
            {
                Operators: ["^"],
                Operands: [NumberSyntax { Unit: { Text: not "%" } unit, Value: not (0 or 1) } number, var power]
            }
        )
        {
            diagnostics.Report(
                DiagnosticKind.Misleading,
                operation.At,
                "a number binds to its unit first, so the number is raised to the power too",
                $"write '{Wording.Exact(number.Value)} * {unit.Text}^{Wording.Short(power.At.Text)}' to raise the unit alone, or '({number.At.Text})' to raise both"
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
        var function = (Symbol?)owner.File.Functions.GetValueOrDefault(name)
            ?? model.Prelude.Functions.GetValueOrDefault(name);
        if (function is not null)
            Resolve(call.Function, function);
        else if (!owner.File.IsIncomplete)
            diagnostics.Report(
                DiagnosticKind.UnknownName,
                call.Function.At,
                $"there is no function '{name}'",
                FunctionHelp(name)
            );
        owner.Measures |= function is BuiltinSymbol { IsMeasure: true };
        var signature = (function as BuiltinSymbol)?.Signature
            ?? (
                function is DeclarationSymbol { Kind: not DeclarationKind.Broken } declared ? declared.Signature : null
            );
        if (signature is null)
            BindAll([.. call.Arguments.Select(argument => argument.Value)]);
        else
            BindArguments(call, signature, call.Arguments, call.Function.At, "argument");
    }

    private string FunctionHelp(string name)
    {
        if (diagnostics.IsFull)
            return "declare it";
        if (owner.File.Values.ContainsKey(name))
            return $"'{name}' is a value: pick from a list with '{name}[1]', or multiply with '*'";
        if (name == "log")
            return "write 'ln' or 'log10'";
        if (
            Files
                .Workspace.StandardNames()
                .FirstOrDefault(library =>
                    Files.Workspace.Standard(library)!.Text.Contains($"let {name}(", StringComparison.Ordinal)
                ) is
            { } holder
        )
            return $"add 'import \"{holder}\"'";
        return Wording.Nearest(name, owner.File.Functions.Keys.Concat(model.Prelude.Functions.Keys)) is { } near
            ? $"did you mean '{near}'?"
            : $"declare it with 'let {name}(x) = ...'";
    }

    private void BindArguments(
        ExpressionSyntax holder,
        Signature signature,
        EntrySyntax[] entries,
        Location at,
        string noun
    )
    {
        string[] outer = words;
        if (signature.Match(entries, at, noun, diagnostics) is not { } matched)
        {
            words = [];
            BindAll([.. entries.Select(entry => entry.Value)]);
            words = outer;
            return;
        }
        model.Arguments[holder] = matched;
        for (int i = 0; i < matched.Length; i++)
        {
            var need = signature.Parameters[i].Type;
            words = need.Words;
            if (need != ParameterType.ParamName || matched[i] is null)
                Bind(matched[i]);
            else if (matched[i] is NameSyntax param)
                BindParam(param);
            else
                diagnostics.Report(
                    DiagnosticKind.NotAParam,
                    matched[i]!.At,
                    $"'{signature.Parameters[i].Name}' needs the name of a param",
                    "declare one with 'param', and name it here"
                );
        }
        words = outer;
    }
}
