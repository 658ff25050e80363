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
    public CompletionItem[] Items()
    {
        bool isPath = caret.Touched?.Type == STRING;
        var range = (
            isPath ? caret.Word with { Start = caret.Word.Start + 1, End = caret.Word.End - 1 } : caret.Word
        ).ToRange();
        return
        [
            .. Candidates()
                .DistinctBy(item => (item.Label, item.Kind))
                .Select(
                    (item, index) =>
                        item with
                        {
                            SortText = $"{index:D5}",
                            TextEdit = new TextEdit(
                                range,
                                item.Kind switch
                                {
                                    CompletionKind.Property => (
                                        item.Label == "of" ? item.Label : Names.Written(item.Label)
                                    ) + ": ",
                                    CompletionKind.Keyword
                                    or CompletionKind.File
                                    or CompletionKind.Unit when item.Label == "%" || item.Kind != CompletionKind.Unit =>
                                        item.Label,
                                    CompletionKind.Variable
                                    or CompletionKind.Class
                                    or CompletionKind.Constant when model.Prelude.Units.ContainsKey(item.Label) =>
                                        $"`{item.Label}`",
                                    _ => Names.Written(item.Label),
                                }
                            ),
                            FilterText = caret.Touched?.Type == QUOTED_NAME ? $"`{item.Label}`" : null,
                        }
                ),
        ];
    }

    private static IEnumerable<CompletionItem> Keywords(params IEnumerable<string> words) =>
        words.Select(word => new CompletionItem(word, CompletionKind.Keyword));

    private static CompletionItem Declared(DeclarationSymbol symbol) =>
        new(
            symbol.Name,
            symbol.Kind switch
            {
                DeclarationKind.Function => CompletionKind.Function,
                DeclarationKind.Unit => CompletionKind.Unit,
                DeclarationKind.Param => CompletionKind.Constant,
                DeclarationKind.Let or DeclarationKind.Report => CompletionKind.Variable,
                _ => CompletionKind.Class,
            },
            symbol.Kind == DeclarationKind.Function ? $"{symbol.Signature}" : symbol.Syntax.Keyword,
            symbol.Syntax.Description
        );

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
        return caret.StartsEntry && caret.Parameter is null or { IsOptional: true }
            ? [.. Labels(), .. words, .. Values()]
            : [.. words, .. Values(), .. caret.StartsEntry ? Labels() : []];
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
        var own = model
            .Main.Tree.Declarations.Last(declaration => declaration.At.Start <= caret.Before[0].StartIndex)
            .At;
        var tokens = model
            .Main.Tree.Tokens.Where(token => token.StartIndex >= own.Start && token.StartIndex < own.End)
            .ToList();
        int parametersEnd = tokens is [{ Type: LET or SCORE }, _, { Type: OPEN_PAREN }, ..]
            ? tokens.FindIndex(token => token.Type == CLOSE_PAREN)
            : 0;
        return tokens
            .Index()
            .Where(each =>
                Layout.IsName(each.Item.Type)
                && (
                    tokens.ElementAtOrDefault(each.Index + 1)?.Type == IN
                    || (
                        each.Index > 2
                        && each.Index < parametersEnd
                        && tokens[each.Index - 1].Type is OPEN_PAREN or COMMA
                    )
                )
            )
            .Select(each => Caret.NameOf(each.Item));
    }

    /// <summary>After "name." and "name[…].", and for the variable that runs over a named table.</summary>
    private IEnumerable<CompletionItem> Fields()
    {
        int place = caret.Before.Count - 2;
        bool isIndexed = place > 0 && caret.Before[place].Type == CLOSE_BRACKET;
        if (isIndexed)
            place = caret.Before.FindLastIndex(place, token => token.Type == OPEN_BRACKET) - 1;
        string name = place < 0 ? "" : Caret.NameOf(caret.Before[place]);
        var tokens = model
            .Main.Tree.Tokens.Where(token => token.StartIndex >= caret.Before[0].StartIndex)
            .Take(caret.Before.Count + 200)
            .ToList();
        name = model.Main.Values.ContainsKey(name)
            ? name
            : tokens
                .Zip(tokens.Skip(1), tokens.Skip(2))
                .FirstOrDefault(each => Caret.NameOf(each.First) == name && each.Second.Type == IN)
                .Third?.Text.Trim('`')
                ?? name;
        var value = model.Main.Values.GetValueOrDefault(name) is { } symbol ? analysis.ValueOf(symbol) : Unknown.Value;
        if (value is ListValue and not TableValue and [var item, ..])
            value = item;
        if (isIndexed && value is GateValue { Copies.Pattern: var pattern })
            value = pattern;
        return (
            (value as TableValue)?.Names
            ?? (value as RecordValue)?.Names
            ?? (
                value is SystemValue system
                    ? CopySet
                        .PartsOf([system])
                        .OfType<SystemValue>()
                        .Where(part => part != system)
                        .Select(part => part.Name?.Declared)
                        .OfType<string>()
                    : []
            )
        ).Select(field => new CompletionItem(field, CompletionKind.Field));
    }

    private IEnumerable<CompletionItem> Importable() =>
        analysis
            .Project.ModelsAround(analysis.Source.Path)
            .Where(path => path != Workspace.RealPath(analysis.Source.Path))
            .Select(path =>
                Path.GetRelativePath(Path.GetDirectoryName(Workspace.RealPath(analysis.Source.Path))!, path)
                    .Replace('\\', '/')
            )
            .Order(StringComparer.Ordinal)
            .Concat(Workspace.StandardNames())
            .Select(path => new CompletionItem(path, CompletionKind.File));
}
