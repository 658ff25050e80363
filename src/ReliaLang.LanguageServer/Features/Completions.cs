using ReliaLang.Binding;
using ReliaLang.Files;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Syntax;
using ReliaLang.Values;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.LanguageServer.Features;

/// <summary>What may be typed at a place, the likeliest first.</summary>
internal sealed class Completions(Analysis analysis, BoundModel model, Caret caret)
{
    /// <summary>How far past the caret the 'for' that declares a variable is looked for.</summary>
    private const int TokensAhead = 200;

    public CompletionItem[] Items()
    {
        var replaced = caret.Word;
        if (caret.Touched?.Type == STRING)
            replaced = replaced with { Start = replaced.Start + 1, End = replaced.End - 1 };
        var range = replaced.ToRange();
        bool isInBackticks = caret.Touched?.Type == QUOTED_NAME;

        CompletionItem Placed(CompletionItem item, int rank) =>
            item with
            {
                SortText = $"{rank:D5}",
                TextEdit = new TextEdit(range, Inserted(item)),
                FilterText = isInBackticks ? $"`{item.Label}`" : null,
            };
        return [.. Candidates().DistinctBy(item => (item.Label, item.Kind)).Select(Placed)];
    }

    private string Inserted(CompletionItem item)
    {
        string label = item.Label;
        return item.Kind switch
        {
            CompletionKind.Property => label == "of" ? "of: " : $"{Names.Written(label)}: ",
            CompletionKind.Keyword or CompletionKind.File => label,
            CompletionKind.Unit => label == "%" ? label : Names.Written(label),
            CompletionKind.Variable or CompletionKind.Class or CompletionKind.Constant =>
                model.Prelude.Units.ContainsKey(label) ? $"`{label}`" : Names.Written(label),
            CompletionKind.Function or CompletionKind.Field or CompletionKind.EnumMember => Names.Written(label),
        };
    }

    private static IEnumerable<CompletionItem> Keywords(params IEnumerable<string> words) =>
        words.Select(word => new CompletionItem(word, CompletionKind.Keyword));

    private static CompletionItem Declared(DeclarationSymbol symbol)
    {
        string detail = symbol.Kind == DeclarationKind.Function ? $"{symbol.Signature}" : symbol.Syntax.Keyword;
        return new CompletionItem(symbol.Name, KindOf(symbol.Kind), detail, symbol.Syntax.Description);
    }

    private static CompletionKind KindOf(DeclarationKind kind) =>
        kind switch
        {
            DeclarationKind.Function => CompletionKind.Function,
            DeclarationKind.Unit => CompletionKind.Unit,
            DeclarationKind.Param => CompletionKind.Constant,
            DeclarationKind.Let or DeclarationKind.Report => CompletionKind.Variable,
            DeclarationKind.Component
            or DeclarationKind.Event
            or DeclarationKind.Block
            or DeclarationKind.Fault
            or DeclarationKind.Chain
            or DeclarationKind.Maintenance
            or DeclarationKind.Ccf
            or DeclarationKind.Stock
            or DeclarationKind.Stress
            or DeclarationKind.Trigger
            or DeclarationKind.EventTree
            or DeclarationKind.Table
            or DeclarationKind.Scale
            or DeclarationKind.Score
            or DeclarationKind.Fmeca
            or DeclarationKind.Import
            or DeclarationKind.Require
            or DeclarationKind.Scenario
            or DeclarationKind.Broken => CompletionKind.Class,
        };

    private IEnumerable<CompletionItem> Candidates()
    {
        if (caret.Touched?.Type == STRING)
            return caret.Before is [{ Type: IMPORT }] ? Importable() : [];
        if (caret.Touched?.Type is COMMENT or ROW or NUMBER or DATE)
            return [];
        if (caret.Before.Count == 0)
            return Keywords(SyntaxMistakes.Keywords);
        // A new name is being made up.
        if (caret.Before is [{ Type: not REQUIRE }] || caret.Previous == FOR)
            return [];
        if (caret.Previous == NUMBER)
            return caret.Before is [.., { Type: OF }, _] ? Values() : [.. Units(), .. Keywords("of")];
        if (caret.Previous == AS)
            return Units();
        if (caret.Previous == DOT)
            return Fields();
        if (caret.StartsEntry && caret.IsInReplacements)
            return Params().Select(item => item with { Kind = CompletionKind.Property });
        if (caret.StartsEntry && caret.IsInBraces)
            return Labels();
        if (caret.Parameter?.Type == ParameterType.ParamName)
            return Params();

        var words = (caret.Parameter?.Type.Words ?? []).Select(word => new CompletionItem(
            word,
            CompletionKind.EnumMember,
            caret.Parameter!.Name,
            caret.Parameter.Description
        ));
        if (!caret.StartsEntry)
            return [.. words, .. Values()];
        bool mayNeedLabel = caret.Parameter is null or { IsOptional: true };
        return mayNeedLabel ? [.. Labels(), .. words, .. Values()] : [.. words, .. Values(), .. Labels()];
    }

    private IEnumerable<CompletionItem> Params() =>
        model.Main.Values.Values.Where(symbol => symbol.Kind == DeclarationKind.Param).Select(Declared);

    private IEnumerable<CompletionItem> Units() =>
        model
            .Main.Values.Values.Where(symbol => symbol.Kind == DeclarationKind.Unit)
            .Select(Declared)
            .Concat(
                model.Prelude.Units.Select(unit => new CompletionItem(
                    unit.Key,
                    CompletionKind.Unit,
                    $"{unit.Value.Unit.Times(1)}"
                ))
            );

    private IEnumerable<CompletionItem> Labels() =>
        (caret.Signature?.Parameters ?? [])
            .Skip(caret.IsInBraces ? 0 : caret.EarlierLabels.Count(label => label is null))
            .Where(parameter => !parameter.TakesRest && !caret.EarlierLabels.Contains(parameter.Name))
            .Select(parameter => new CompletionItem(
                parameter.Name,
                CompletionKind.Property,
                parameter.Type.Description,
                parameter.Description
            ));

    private IEnumerable<CompletionItem> Values() =>
        [
            .. Variables().Select(name => new CompletionItem(name, CompletionKind.Variable)),
            .. model
                .Main.Values.Values.Concat(model.Main.Functions.Values)
                .Where(symbol =>
                    symbol.Syntax.At.Source != analysis.Source || symbol.Syntax.At.Start != caret.Before[0].StartIndex
                )
                .Select(Declared),
            .. model.Prelude.Functions.Values.Select(function => new CompletionItem(
                function.Name,
                CompletionKind.Function,
                $"{function.Signature}",
                function.Signature.Description
            )),
            .. Units(),
            .. Keywords(Names.Reserved),
        ];

    /// <summary>Those of the whole declaration, since a comprehension declares its variable after its use.</summary>
    private IEnumerable<string> Variables()
    {
        var tree = model.Main.Tree;
        var own = tree.Declarations.Last(declaration => declaration.At.Start <= caret.Before[0].StartIndex).At;
        var tokens = tree.Tokens.Where(token => token.StartIndex >= own.Start && token.StartIndex < own.End).ToList();
        bool hasParameters = tokens is [{ Type: LET or SCORE }, _, { Type: OPEN_PAREN }, ..];
        int parametersEnd = hasParameters ? tokens.FindIndex(token => token.Type == CLOSE_PAREN) : 0;
        foreach (var (index, token) in tokens.Index())
        {
            bool isLoopVariable = tokens.ElementAtOrDefault(index + 1)?.Type == IN;
            bool isParameter = index > 2 && index < parametersEnd && tokens[index - 1].Type is OPEN_PAREN or COMMA;
            if (Layout.IsName(token.Type) && (isLoopVariable || isParameter))
                yield return Caret.NameOf(token);
        }
    }

    /// <summary>After "name." and "name[…].", and for the variable that runs over a named table.</summary>
    private IEnumerable<CompletionItem> Fields()
    {
        int place = caret.Before.Count - 2;
        bool isIndexed = place > 0 && caret.Before[place].Type == CLOSE_BRACKET;
        if (isIndexed)
            place = caret.Before.FindLastIndex(place, token => token.Type == OPEN_BRACKET) - 1;
        string name = place < 0 ? "" : Caret.NameOf(caret.Before[place]);
        if (!model.Main.Values.ContainsKey(name))
            name = SourceOfVariable(name) ?? name;
        var value = model.Main.Values.GetValueOrDefault(name) is { } symbol ? analysis.ValueOf(symbol) : Unknown.Value;
        if (value is ListValue and not TableValue and [var item, ..])
            value = item;
        if (isIndexed && value is GateValue { Copies.Pattern: var pattern })
            value = pattern;
        return FieldsOf(value).Select(field => new CompletionItem(field, CompletionKind.Field));
    }

    /// <summary>The name after "variable in".</summary>
    private string? SourceOfVariable(string variable)
    {
        var fromDeclaration = model.Main.Tree.Tokens.Where(token => token.StartIndex >= caret.Before[0].StartIndex);
        var tokens = fromDeclaration.Take(caret.Before.Count + TokensAhead).ToList();
        for (int index = 0; index + 2 < tokens.Count; index++)
        {
            if (Caret.NameOf(tokens[index]) == variable && tokens[index + 1].Type == IN)
                return Caret.NameOf(tokens[index + 2]);
        }
        return null;
    }

    private static IEnumerable<string> FieldsOf(Value value)
    {
        if (value is TableValue table)
            return table.Names;
        if (value is RecordValue record)
            return record.Names;
        if (value is not SystemValue system)
            return [];
        var parts = CopySet.PartsOf([system]).OfType<SystemValue>().Where(part => part != system);
        return parts.Select(part => part.Name?.Declared).OfType<string>();
    }

    private IEnumerable<CompletionItem> Importable()
    {
        string own = Workspace.RealPath(analysis.Source.Path);
        string folder = Path.GetDirectoryName(own)!;
        return analysis
            .Project.ModelsAround(analysis.Source.Path)
            .Where(path => path != own)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal)
            .Concat(Workspace.StandardNames())
            .Select(path => new CompletionItem(path, CompletionKind.File));
    }
}
