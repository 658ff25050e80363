using Antlr4.Runtime;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax.Generated;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Syntax;

/// <summary>Says in an engineer's words why the parser stopped.</summary>
internal static class SyntaxMistakes
{
    private const int MostChoicesNamed = 3;

    public static readonly string[] Keywords =
    [
        .. Enumerable
            .Range(IMPORT, SCORE - IMPORT + 1)
            .Select(type => DefaultVocabulary.GetLiteralName(type).Trim('\'')),
    ];

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["import"] = "import \"parts.rel\"",
        ["unit"] = "unit MCZK = 1e6 CZK",
        ["param"] = "param needed = 2",
        ["let"] = "let rate = 1 / 87600 h",
        ["report"] = "report down = unavailability(plant)",
        ["require"] = "require availability(plant) >= 99.9 %",
        ["component"] = "component pump { failure: exponential(mttf: 2 year) }",
        ["maintenance"] = "maintenance overhaul { of: [pump], every: 1 year, effect: renew }",
        ["ccf"] = "ccf pumps { of: [a, b], model: beta_factor(5 %) }",
        ["stock"] = "stock seals { of: [pump], count: 2, resupply: exponential(mean: 30 day) }",
        ["stress"] = "stress alone { of: [fan], when: any(fan), factor: 3 }",
        ["trigger"] = "trigger surge { of: [card], when: supply, probability: 0.3 }",
        ["block"] = "block feed = 2 of 3 pump { standby: cold }",
        ["event"] = "event flood = 1e-3",
        ["event_tree"] = "event_tree leak { ... }, with one row of its table on each line",
        ["fault"] = "fault dry = pump or (tank and valve)",
        ["scenario"] = "scenario summer { needed: 1 }",
        ["chain"] = "chain pair { start: up, down: [lost], up -> lost: 1e-4 / h }",
        ["scale"] = "scale outage { ... }, with one row of its table on each line",
        ["table"] = "table log from \"log.csv\" { hours: number(\"Hours\", unit: h) }",
        ["fmeca"] = "fmeca modes from \"modes.csv\" { score: risk }",
        ["score"] = "score risk(p: chance, c: harm) { value: p * c }",
    };

    public static ModelException ForBracket(SourceText source, List<IToken> tokens, IToken bracket)
    {
        // An unclosed quotation is the likelier cause, since it upsets what the brackets seem to be.
        if (tokens.Find(token => token.Type == STRAY && token.Text is "\"" or "`") is { } quote)
            return Stray(source, quote);
        var at = Parser.Locate(source, bracket);
        if (Layout.IsCloser(bracket.Type))
            return new(
                DiagnosticKind.Unclosed,
                $"this '{bracket.Text}' closes nothing",
                "remove it, or add the bracket that opens it",
                at
            );
        string closer = DefaultVocabulary.GetLiteralName(bracket.Type + 1);
        bool endsInRow =
            bracket.Type == OPEN_BRACE
            && tokens.Exists(token => token.Type == ROW && token.Text.TrimEnd().EndsWith('}'));
        return new(
            DiagnosticKind.Unclosed,
            $"this '{bracket.Text}' is never closed",
            endsInRow ? "put the '}' on a line of its own, after the last row" : $"add the {closer} that ends it",
            at
        );
    }

    public static ModelException ForToken(SourceText source, List<IToken> tokens, RecognitionException cause)
    {
        var found = cause.OffendingToken;
        int place = found.Type == TokenConstants.EOF ? tokens.Count : tokens.IndexOf(found);
        if (found.Type == STRAY)
            return Stray(source, found);
        if (DecimalComma(source, tokens, place) is { } comma)
            return comma;
        if (place == 0 && Root(cause.Context) is not ReliaParser.LoneExpressionContext)
            return BadOpening(source, tokens);

        var before = tokens[Math.Max(0, place - 1)];
        bool atEnd = found.Type is TokenConstants.EOF or NEWLINE;
        var at = Parser.Locate(source, atEnd ? before : found);
        var expected = cause.GetExpectedTokens();
        bool wantsValue = expected.Contains(NUMBER) && expected.Contains(STRING);
        string form = Forms.TryGetValue(tokens[0].Text, out string? example)
            ? $"the form is: {example}"
            : "write one value, such as 3 or '24 h'";
        ModelException Say(string message, Advice help) => new(DiagnosticKind.Syntax, message, help, at);

        if (Layout.IsReserved(found.Type) && expected.Contains(NAME) && !wantsValue && before.Type != NEWLINE)
            return Say(
                $"'{found.Text}' is a reserved word, so it cannot be a name",
                $"choose another name, or write it in backticks: `{found.Text}`"
            );
        if (place > 3 && tokens[place - 2].Type == NUMBER && before.Text is ['o', 'o', >= '0' and <= '9', ..])
            return Say(
                $"'{tokens[place - 2].Text}{before.Text}' is not how a vote is written",
                $"write '{tokens[place - 2].Text} of {before.Text[2..]}'"
            );
        if (found.Text == "~" && tokens[0].Text != "param")
            return Say(
                "only a param can have a distribution after '~'",
                "declare one, as in 'param q = 1e-3 ~ lognormal(median: 1e-3, error_factor: 3)', and use it here"
            );
        if (before.Type == AS && found.Type == DIVIDE)
            return Say("a unit after 'as' cannot start with '/'", "write 1 before it, as in 'as 1 / year'");
        if (place > 1 && tokens[place - 2].Type == NUMBER && before.Text is ['_', >= '0' and <= '9', ..])
            return Say("a number cannot hold '_'", "write 250000 or 2.5e5");
        if (IsSplitName(tokens, place))
        {
            string intruder = place == 1 ? "a digit at its start" : "a space";
            if (found.Type == MINUS)
                intruder = "a '-'";
            return Say($"a name cannot hold {intruder}", "use '_', or write the name in backticks: `PUMP-01`");
        }
        if (found.Type == NUMBER && before.Type == NUMBER)
            return Say(
                "a number cannot hold a space or a second point",
                "write 10000 or 1e4, with one '.' before the decimals"
            );
        if (found.Type == DIVIDE && before.Type == DIVIDE)
            return Say("'//' does not start a comment", "start a comment with '#'");
        if (found.Type == TIMES && before.Type == TIMES)
            return Say("'**' is not an operator", "write a power with '^'");
        if (
            found.Type == ASSIGN
            && Layout.IsName(before.Type)
            && place > 2
            && tokens[place - 2].Type is OPEN_BRACE or OPEN_PAREN or COMMA or NEWLINE
        )
            return Say("a property or argument takes ':', not '='", $"write '{before.Text}: ...'");
        if (found.Type == ASSIGN && !expected.Contains(OPEN_BRACE) && place > 2)
            return Say("'=' cannot stand in an expression", "compare with '==', '<=' or '>='");
        if (found.Type is >= EQUAL and <= AT_LEAST && !wantsValue && place > 2)
            return Say("comparisons cannot follow one another", "join them with 'and': a < b and b < c");
        if (found.Type == ROW && before.Type != NEWLINE)
            return Say(
                "'|' starts a row of a table, which cannot stand here",
                "write 'or' between conditions or faults"
            );
        if (wantsValue)
            return Say(
                atEnd ? $"a value is missing after '{before.Text}'" : $"a value is missing before {Describe(found)}",
                form
            );
        if (
            Layout.IsName(found.Type)
            && before.Type is CLOSE_PAREN or CLOSE_BRACKET or NAME or STRING
            && !expected.Contains(COLON)
            && place > 2
        )
        {
            return place + 1 < tokens.Count && tokens[place + 1].Type == COLON
                ? Say($"a ',' is missing before '{found.Text}'", "split properties and arguments with commas")
                : Say(
                    $"an operator or a ',' is missing before '{found.Text}'",
                    "a unit may follow only a plain number; otherwise multiply, as in 'n * 1 h'"
                );
        }

        string[] wanted = [.. expected.ToList().Select(Wanted).Distinct()];
        if (wanted.Length is 0 or > MostChoicesNamed)
            return Say(
                atEnd ? $"the line ends too soon after '{before.Text}'" : $"{Describe(found)} cannot stand here",
                form
            );
        string choices = Wording.Series(wanted, "or");
        if (atEnd)
            return Say($"the line ends too soon: {choices} must follow '{before.Text}'", form);
        return Say($"{choices} must stand here, not {Describe(found)}", form);
    }

    private static RuleContext Root(RuleContext context)
    {
        while (context.Parent is not null)
            context = context.Parent;
        return context;
    }

    /// <summary>
    /// Whether the parser stopped in the name of a declaration, as in '2nd', 'PUMP-01' or 'feed pump'.
    /// </summary>
    private static bool IsSplitName(List<IToken> tokens, int place)
    {
        if (place + 1 >= tokens.Count || tokens[0].Type is IMPORT or REQUIRE)
            return false;
        if (place == 1)
            return tokens[1].Type == NUMBER && Layout.IsName(tokens[2].Type);
        if (place == 2)
            return tokens[2].Type == MINUS || (tokens[2].Type == NAME && tokens[3].Type is ASSIGN or OPEN_BRACE);
        return false;
    }

    private static ModelException? DecimalComma(SourceText source, List<IToken> tokens, int place)
    {
        for (int first = Math.Max(0, place - 2); first < place && first + 2 < tokens.Count; first++)
        {
            if (tokens[first].Type != NUMBER || tokens[first + 1].Type != COMMA || tokens[first + 2].Type != NUMBER)
                continue;
            var bothNumbers = Parser.Locate(source, tokens[first]).Through(Parser.Locate(source, tokens[first + 2]));
            if (DecimalComma(bothNumbers) is { } mistake)
                return mistake;
        }
        return null;
    }

    /// <summary>The mistake, if the text is two numbers with a comma and no space between them.</summary>
    public static ModelException? DecimalComma(Location at)
    {
        if (at.Text.Split(',') is not [var whole, var part] || at.Text.Any(char.IsWhiteSpace) || whole.Contains('.'))
            return null;
        string help = $"write {whole}.{part}";
        if (part.Length == 3 && whole != "0")
            help += $", or {whole}{part} if the comma marks thousands";
        return new(DiagnosticKind.DecimalComma, "a number takes a decimal point, not a comma", help, at);
    }

    private static ModelException BadOpening(SourceText source, List<IToken> tokens)
    {
        var first = tokens[0];
        var at = Parser.Locate(source, first);
        ModelException Say(string message, Advice help) => new(DiagnosticKind.Syntax, message, help, at);

        var text = source.Text.AsSpan(at.Start);
        if (text.StartsWith("<<<<") || text.StartsWith("====") || text.StartsWith(">>>>"))
            return Say("this is a marker of a git merge conflict", "settle the conflict and remove the markers");
        if (text.StartsWith("//") || text.StartsWith("/*"))
            return Say("this does not start a comment", "start a comment with '#'");
        if (Layout.IsOperator(first.Type))
            return Say(
                $"a line cannot start with '{first.Text}', because the declaration above ended with its line",
                $"move '{first.Text}' to the end of the line above, or put the expression in brackets"
            );
        if (tokens is [_, { Type: ASSIGN }, ..])
            return Say(
                "a declaration starts with a word that says its kind",
                $"write 'let {first.Text} = ...' or 'param {first.Text} = ...'"
            );
        if (tokens is [_, { Type: COLON }, ..])
            return Say(
                $"the property '{first.Text}' stands outside any braces",
                "move it inside the '{ }' of its declaration"
            );
        return Say(
            $"{Describe(first)} does not start a declaration",
            Wording.Suggest(first.Text, Keywords, "the kinds are")
        );
    }

    private static ModelException Stray(SourceText source, IToken token)
    {
        var at = Parser.Locate(source, token);
        if (token.Text is "\"" or "`")
            return new(
                DiagnosticKind.Unclosed,
                $"this {token.Text} is not closed on its line",
                $"add the {token.Text} that ends it",
                at
            );
        string help = token.Text switch
        {
            "'" or "“" or "”" or "„" or "‘" or "’" => "put text in straight double quotes: \"like this\"",
            ";" => "end a declaration with its line, and split properties with commas",
            "&" => "write 'and'",
            "!" or "¬" => "write 'not', or '!=' for \"differs from\"",
            "−" or "–" or "—" => "write a plain '-'",
            "×" or "·" => "write '*'",
            "≤" => "write '<='",
            "≥" => "write '>='",
            "→" => "write '->'",
            "€" or "$" or "£" => "declare a unit, as in 'unit EUR', and write '5 EUR'",
            _ => "remove it, or put the name that holds it in backticks",
        };
        string shown = Describe(token.Text[0]);
        return new(DiagnosticKind.StrayCharacter, $"the character {shown} has no meaning here", help, at);
    }

    private static string Describe(char letter)
    {
        if (letter is > ' ' and < '\x7f')
            return $"'{letter}'";
        string code = $"U+{(int)letter:X4}";
        return char.IsControl(letter) || char.IsSurrogate(letter) ? code : $"'{letter}' ({code})";
    }

    private static string Describe(IToken token) =>
        token.Type == ROW ? "a row of a table" : $"'{Wording.Short(token.Text)}'";

    private static string Wanted(int type) =>
        type switch
        {
            TokenConstants.EOF or NEWLINE => "the end of the line",
            STRING => "a text in quotes",
            NUMBER => "a number",
            ROW => "a row",
            _ when Layout.IsName(type) || type == OF => "a name",
            _ => DefaultVocabulary.GetLiteralName(type) ?? "a value",
        };
}
