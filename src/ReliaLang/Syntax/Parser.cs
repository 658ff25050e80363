using System.Text;
using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Syntax.Generated;
using ReliaLang.Text;

namespace ReliaLang.Syntax;

/// <summary>Runs the generated parser on one declaration at a time, and never lets its wording out.</summary>
internal sealed class Parser
{
    private readonly SourceText source;
    private readonly DiagnosticBag diagnostics;
    private readonly GuardedParser parser = new();
    private readonly TreeBuilder builder;

    private Parser(SourceText source, DiagnosticBag diagnostics)
    {
        this.source = source;
        this.diagnostics = diagnostics;
        builder = new TreeBuilder(source);
    }

    public static SyntaxTree Parse(SourceText source, DiagnosticBag diagnostics)
    {
        var parser = new Parser(source, diagnostics);
        var tokens = Tokenize(source);
        var statements = Layout.Split(tokens).TakeWhile(_ => !diagnostics.IsFull);
        return new SyntaxTree(source, [.. statements.Select(parser.Declaration)], tokens);
    }

    public static ExpressionSyntax? ParseExpression(SourceText source, DiagnosticBag diagnostics) =>
        ParseExpression(new Location(source, 0, source.Text.Length), diagnostics);

    /// <summary>Reads a part of a file that its grammar leaves whole, such as a cell.</summary>
    public static ExpressionSyntax? ParseExpression(Location part, DiagnosticBag diagnostics)
    {
        var parser = new Parser(part.Source, diagnostics);
        var tokens = SignificantTokens(new SourceText(part.Source.Path, part.Text))
            .ConvertAll<IToken>(token => new CommonToken(token)
            {
                Text = token.Text,
                StartIndex = token.StartIndex + part.Start,
                StopIndex = token.StopIndex + part.Start,
            });
        if (tokens.Count > 0)
            return parser.Attempt(tokens, parser.LoneExpression, out _);
        diagnostics.Report(
            DiagnosticKind.Syntax,
            part with
            {
                End = part.Start,
            },
            "the value is missing",
            "write a value, such as 3 or '24 h'"
        );
        return null;
    }

    public static IList<IToken> Tokenize(SourceText source)
    {
        var lexer = new ReliaLexer(new AntlrInputStream(source.Text), TextWriter.Null, TextWriter.Null);
        lexer.RemoveErrorListeners();
        var tokens = new List<IToken>();
        for (var token = lexer.NextToken(); token.Type != TokenConstants.EOF; token = lexer.NextToken())
        {
            if (tokens.Count == Limits.Tokens)
                throw ModelException.PastLimit(
                    "the number of words and symbols in this file",
                    Limits.Tokens,
                    "move data into tables, and write identical items as families",
                    Locate(source, token)
                );
            tokens.Add(token);
        }
        return tokens;
    }

    /// <summary>Source text on one line, without its comments, and with one space wherever it had any.</summary>
    public static string OneLine(Location at)
    {
        var text = new StringBuilder();
        IToken? previous = null;
        foreach (var token in SignificantTokens(new SourceText("", at.Text)))
        {
            if (previous is not null && token.StartIndex > previous.StopIndex + 1)
                text.Append(' ');
            text.Append(token.Text);
            previous = token;
        }
        return text.ToString();
    }

    public static Location Locate(SourceText source, IToken token) =>
        new(source, token.StartIndex, token.StopIndex + 1);

    private static List<IToken> SignificantTokens(SourceText source) =>
        [.. Tokenize(source).Where(token => token.Type is not (ReliaLexer.COMMENT or ReliaLexer.NEWLINE))];

    private ExpressionSyntax LoneExpression() => builder.Expression(parser.loneExpression().expression());

    private DeclarationSyntax Declaration(Statement statement)
    {
        Work.Check();
        var tokens = statement.Tokens;
        if (statement.Unmatched is { } bracket)
        {
            diagnostics.Report(SyntaxMistakes.ForBracket(source, tokens, bracket), default);
            return Broken(tokens);
        }

        DeclarationSyntax Build() => builder.Declaration(parser.loneDeclaration().declaration());
        if (Attempt(tokens, Build, out var offender) is { } declaration)
            return declaration with { Description = statement.Description };
        // Other properties may hold other mistakes.
        var rest = tokens;
        while (offender is not null && !diagnostics.IsFull && WithoutLine(rest, offender) is { } shorter)
        {
            Attempt(shorter, Build, out offender);
            rest = shorter;
        }
        return Broken(tokens);
    }

    private T? Attempt<T>(List<IToken> tokens, Func<T> parse, out IToken? offender)
        where T : class
    {
        offender = null;
        try
        {
            parser.Start(tokens);
            return parse();
        }
        catch (ParseCanceledException canceled)
        {
            var cause = (RecognitionException)canceled.InnerException!;
            offender = cause.OffendingToken;
            diagnostics.Report(SyntaxMistakes.ForToken(source, tokens, cause), default);
        }
        catch (ModelException mistake)
        {
            diagnostics.Report(
                mistake,
                Locate(source, parser.CurrentToken.Type == TokenConstants.EOF ? tokens[^1] : parser.CurrentToken)
            );
        }
        return null;
    }

    /// <summary>
    /// The declaration less the property that holds a token, if that property has its lines to itself.
    /// </summary>
    private static List<IToken>? WithoutLine(List<IToken> tokens, IToken offender)
    {
        int place = tokens.IndexOf(offender);
        if (place <= 0)
            return null;
        int start = tokens.FindLastIndex(place - 1, token => token.Type == ReliaLexer.NEWLINE);
        int end = tokens.FindIndex(place, token => token.Type == ReliaLexer.NEWLINE);
        if (start < 0 || end < 0)
            return null;
        int depth = 0;
        foreach (var token in tokens[start..end])
        {
            if (Layout.IsOpener(token.Type))
                depth++;
            else if (Layout.IsCloser(token.Type))
                depth--;
            if (depth < 0)
                return null;
        }
        return depth == 0 ? [.. tokens[..start], .. tokens[end..]] : null;
    }

    private DeclarationSyntax Broken(List<IToken> tokens)
    {
        IToken? named = null;
        if (tokens.Count > 1 && Layout.IsName(tokens[1].Type))
            named = tokens[1];
        else if (tokens is [var first, { Type: ReliaLexer.ASSIGN }, ..])
            named = first;
        return new DeclarationSyntax(
            Locate(source, tokens[0]).Through(Locate(source, tokens[^1])),
            DeclarationKind.Broken,
            tokens[0].Text,
            named is null ? null : builder.Name(named)
        );
    }

    private sealed class GuardedParser : ReliaParser
    {
        /// <summary>The most rules that one level goes through, which is in a call or a record.</summary>
        private const int RulesPerLevel = 18;
        private int depth;

        public GuardedParser()
            : base(null, TextWriter.Null, TextWriter.Null)
        {
            RemoveErrorListeners();
            ErrorHandler = new QuietBail();
            Interpreter.PredictionMode = PredictionMode.SLL;
        }

        public void Start(List<IToken> tokens)
        {
            TokenStream = new BufferedTokenStream(new ListTokenSource(tokens));
            depth = 0;
        }

        public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
        {
            depth++;
            if (depth > (Limits.Nesting + 2) * RulesPerLevel)
                throw ModelException.PastLimit(
                    "the nesting of this expression",
                    Limits.Nesting,
                    "name its inner parts with 'let'"
                );
            base.EnterRule(localctx, state, ruleIndex);
        }

        public override void ExitRule()
        {
            depth--;
            SkipEmptyLevel(Context);
            base.ExitRule();
        }

        /// <summary>
        /// A number would otherwise keep a node for every level of precedence, and a long list would take gigabytes.
        /// </summary>
        private static void SkipEmptyLevel(ParserRuleContext level)
        {
            if (
                level
                is not {
                    RuleIndex: >= RULE_expression and <= RULE_vote,
                    children: [ParserRuleContext { children: [ParserRuleContext inner] }]
                }
            )
                return;
            level.children[0] = inner;
            inner.Parent = level;
        }
    }

    private sealed class QuietBail : BailErrorStrategy
    {
        public override void ReportError(Antlr4.Runtime.Parser recognizer, RecognitionException e) { }
    }
}
