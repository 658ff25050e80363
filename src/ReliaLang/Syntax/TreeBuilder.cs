using System.Globalization;
using System.Text;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaParser;

namespace ReliaLang.Syntax;

/// <summary>Turns ANTLR's parse tree into the syntax tree, which is all that later stages see.</summary>
internal sealed class TreeBuilder(SourceText source)
{
    private static readonly string[] DateForms = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss"];

    public DeclarationSyntax Declaration(DeclarationContext context)
    {
        string keyword = context.Start.Text;
        var name = context.GetRuleContext<NameContext>(0) is { } named ? Checked(named.Start) : null;
        var values = context.GetRuleContexts<ExpressionContext>();
        var parameters = context.GetRuleContext<ParametersContext>(0);
        return new DeclarationSyntax(
            At(context),
            parameters is null ? KindOf(context.Start.Type) : DeclarationKind.Function,
            keyword,
            name
        )
        {
            Value = values.Length > 0 ? Expression(values[0]) : null,
            Distribution = values.Length > 1 ? Expression(values[1]) : null,
            Parameters = parameters is null
                ?
                [
                    .. context
                        .GetRuleContexts<InputContext>()
                        .Select(input => new ParameterSyntax(Checked(input.Start), Expression(input.expression()))),
                ]
                :
                [
                    .. parameters
                        .parameter()
                        .Select(each => new ParameterSyntax(
                            Checked(each.Start),
                            each.expression() is { } value ? Expression(value) : null
                        )),
                ],
            Family = context.GetRuleContext<FamilyContext>(0) is { } family
                ? new ClauseSyntax(Checked(family.name().Start), Expression(family.expression()))
                : null,
            Body = context.GetRuleContext<BodyContext>(0) is { } body ? Body(body) : null,
            File =
                context is ImportDeclarationContext import ? new FileSyntax(Text(import.STRING().Symbol))
                : context.GetRuleContext<SourceContext>(0) is { } file ? File(file)
                : null,
        };
    }

    public NameSyntax Name(IToken token) =>
        token.Type == QUOTED_NAME
            ? new NameSyntax(At(token), token.Text[1..^1], IsQuoted: true)
            : new NameSyntax(At(token), token.Text);

    /// <summary>A name where the parser found one, which may hold only letters, marks, digits and '_'.</summary>
    private NameSyntax Checked(IToken token)
    {
        var name = Name(token);
        foreach (var sign in (token.Type == NAME && !Ascii.IsValid(name.Text) ? name.Text : "").EnumerateRunes())
        {
            if (
                !Rune.IsLetterOrDigit(sign)
                && sign.Value != '_'
                && Rune.GetUnicodeCategory(sign)
                    is not (>= UnicodeCategory.NonSpacingMark and <= UnicodeCategory.EnclosingMark)
            )
                throw new ModelException(
                    DiagnosticKind.StrayCharacter,
                    $"the character '{sign}' (U+{sign.Value:X4}) has no meaning here",
                    "remove it, or put the name that holds it in backticks",
                    name.At
                );
        }
        return name;
    }

    public ExpressionSyntax Expression(ParserRuleContext context)
    {
        // Most levels of precedence hold nothing but the next.
        while (context.ChildCount == 1 && context is not PrimaryContext)
            context = (ParserRuleContext)context.GetChild(0);
        var at = At(context);
        switch (context)
        {
            case ExpressionContext shown:
                return new AsSyntax(at, Expression(shown.replacement()), Expression(shown.product()));
            case ReplacementContext replaced:
                return Nested(replaced.body())
                    .Aggregate(Expression(replaced.choice()), (target, body) =>
                        new WithSyntax(at.Through(At(body)), target, Body(body))
                    );
            case ChoiceContext choice:
                return new IfSyntax(
                    at,
                    Expression(choice.expression(0)),
                    Expression(choice.expression(1)),
                    Expression(choice.choice())
                );
            case NegationContext or SignContext:
                return new UnarySyntax(at, context.Start.Text, Expression((ParserRuleContext)context.GetChild(1)));
            case VoteContext vote:
                return Vote(vote);
            case PostfixContext postfix:
                return Nested(postfix.suffix()).Aggregate(Primary(postfix.primary()), Suffix);
            case PrimaryContext primary:
                return Primary(primary);
            default:
                return new OperationSyntax(
                    at,
                    [.. context.children.OfType<ParserRuleContext>().Select(Expression)],
                    [.. context.children.OfType<ITerminalNode>().Select(sign => string.Intern(sign.GetText()))]
                );
        }
    }

    private static DeclarationKind KindOf(int keyword) =>
        keyword switch
        {
            IMPORT => DeclarationKind.Import,
            UNIT => DeclarationKind.Unit,
            PARAM => DeclarationKind.Param,
            LET => DeclarationKind.Let,
            REPORT => DeclarationKind.Report,
            REQUIRE => DeclarationKind.Require,
            SCENARIO => DeclarationKind.Scenario,
            COMPONENT => DeclarationKind.Component,
            EVENT => DeclarationKind.Event,
            BLOCK => DeclarationKind.Block,
            FAULT => DeclarationKind.Fault,
            CHAIN => DeclarationKind.Chain,
            MAINTENANCE => DeclarationKind.Maintenance,
            CCF => DeclarationKind.Ccf,
            TABLE => DeclarationKind.Table,
            SCALE => DeclarationKind.Scale,
            SCORE => DeclarationKind.Score,
            _ => DeclarationKind.Fmeca,
        };

    private Location At(IToken token) => Parser.Locate(source, token);

    private Location At(ParserRuleContext context) => new(source, context.Start.StartIndex, context.Stop.StopIndex + 1);

    /// <summary>Parts that are written in a row, but of which each holds those before or after it.</summary>
    private T[] Nested<T>(T[] parts)
        where T : ParserRuleContext =>
        parts.Length <= Limits.Nesting
            ? parts
            : throw ModelException.PastLimit(
                "the nesting of this expression",
                Limits.Nesting,
                "name its inner parts with 'let'",
                At(parts[Limits.Nesting])
            );

    private FileSyntax File(SourceContext context)
    {
        var file = new FileSyntax(Text(context.STRING(0).Symbol));
        for (int child = 2; child < context.ChildCount; child += 2)
        {
            var (option, text) = (
                ((ITerminalNode)context.GetChild(child)).Symbol,
                Text(((ITerminalNode)context.GetChild(child + 1)).Symbol)
            );
            if ((option.Type == SHEET ? file.Sheet : file.Encoding) is not null)
                throw new ModelException(
                    DiagnosticKind.Duplicate,
                    $"'{option.Text}' is given twice",
                    "keep one",
                    At(option)
                );
            file = option.Type == SHEET ? file with { Sheet = text } : file with { Encoding = text };
        }
        return file;
    }

    private BodySyntax Body(BodyContext context)
    {
        var entries = context.entry();
        return new BodySyntax(
            At(context),
            [
                .. entries
                    .Where(entry => entry.Start.Type != ROW)
                    .Select(entry => new EntrySyntax(
                        At(entry),
                        Checked(entry.Start),
                        Expression(entry.expression()),
                        entry.name() is { } target ? Checked(target.Start) : null
                    )),
            ],
            [.. entries.Where(entry => entry.Start.Type == ROW).Select(At)]
        );
    }

    private EntrySyntax[] Arguments(ArgumentsContext context) =>
        [
            .. context
                .argument()
                .Select(argument =>
                {
                    var value = Expression(argument.expression());
                    if (argument.body() is { } rules)
                        value = new RuledSyntax(value.At.Through(At(rules)), value, Body(rules));
                    return new EntrySyntax(
                        At(argument),
                        argument.label() is null ? null : Checked(argument.Start),
                        value
                    );
                }),
        ];

    private VoteSyntax Vote(VoteContext vote)
    {
        ExpressionSyntax members =
            vote.NUMBER() is { } count ? Number(At(count.Symbol), count.Symbol, null)
            : vote.name() is { } name ? Checked(name.Start)
            : Arguments(vote.arguments()) switch
            {
                var listed when Array.Find(listed, member => member.Label is not null) is { } labelled =>
                    throw new ModelException(
                        DiagnosticKind.Syntax,
                        "a block's properties do not stand among its members",
                        "put them in braces after the ')'",
                        labelled.At
                    ),
                [var only] when vote.pattern() is not null => new BracketedSyntax(At(vote.arguments()), only.Value),
                var listed => new ListSyntax(At(vote.arguments()), [.. listed.Select(member => member.Value)]),
            };
        if (vote.pattern() is not { } pattern)
            return new VoteSyntax(At(vote), Expression(vote.postfix()), members, null);
        var model = pattern.name() is { } first
            ? NameOrCall(first, pattern.arguments())
            : Expression(pattern.expression());
        return new VoteSyntax(
            At(vote),
            Expression(vote.postfix()),
            members,
            Nested(pattern.suffix()).Aggregate(model, Suffix)
        );
    }

    private ExpressionSyntax Suffix(ExpressionSyntax target, SuffixContext suffix) =>
        suffix.label() is { } field
            ? new FieldSyntax(target.At.Through(At(suffix)), target, Checked(field.Start))
            : new IndexSyntax(target.At.Through(At(suffix)), target, Expression(suffix.expression()));

    private ExpressionSyntax NameOrCall(NameContext name, ArgumentsContext? arguments) =>
        arguments is null
            ? Checked(name.Start)
            : new CallSyntax(At(name).Through(At(arguments)), Checked(name.Start), Arguments(arguments));

    private ExpressionSyntax Primary(PrimaryContext context) =>
        context switch
        {
            NumberLiteralContext => Number(
                At(context),
                context.Start,
                context.Stop == context.Start ? null : Checked(context.Stop)
            ),
            NameOrCallContext named => NameOrCall(named.name(), named.arguments()),
            BracketedContext bracketed => new BracketedSyntax(At(context), Expression(bracketed.expression())),
            RecordLiteralContext record => Body(record.body()),
            ListLiteralContext list when list.clause() is { Length: > 0 } clauses => new ComprehensionSyntax(
                At(context),
                Expression(list.expression(0)),
                [
                    .. Nested(clauses)
                        .Select(clause => new ClauseSyntax(
                            clause.name() is { } variable ? Checked(variable.Start) : null,
                            Expression(clause.expression())
                        )),
                ]
            ),
            ListLiteralContext list => new ListSyntax(At(context), [.. list.expression().Select(Expression)]),
            _ => context.Start.Type switch
            {
                STRING => Text(context.Start),
                DATE => Date(context.Start),
                PERCENT => Checked(context.Start),
                var truth => new BooleanSyntax(At(context), truth == TRUE),
            },
        };

    private static NumberSyntax Number(Location at, IToken digits, NameSyntax? unit)
    {
        string text = digits.Text;
        double value = double.Parse(text, CultureInfo.InvariantCulture);
        if (
            double.IsInfinity(value)
            || (
                value < 1e-307
                && text.TakeWhile(letter => letter is not ('e' or 'E')).Any(letter => letter is > '0' and <= '9')
            )
        )
            throw new ModelException(
                DiagnosticKind.BadLiteral,
                $"{Wording.Short(text)} is too {(value > 1 ? "large" : "small")} for the computer's numbers",
                "numbers lie between 1e-307 and 1e308",
                at
            );
        return new NumberSyntax(at, value, unit);
    }

    private DateSyntax Date(IToken token) =>
        DateTime.TryParseExact(token.Text, DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? new DateSyntax(At(token), date)
            : throw new ModelException(
                DiagnosticKind.BadLiteral,
                $"there is no date {token.Text}",
                "write year-month-day, as in 2006-11-30",
                At(token)
            );

    /// <summary>A backslash escapes only a quote or itself, so that a Windows path stays as it was typed.</summary>
    private TextSyntax Text(IToken token)
    {
        var (quoted, text) = (token.Text, new StringBuilder());
        for (int i = 1; i < quoted.Length - 1; i++)
            text.Append(quoted[i] == '\\' && quoted[i + 1] is '"' or '\\' ? quoted[++i] : quoted[i]);
        return new TextSyntax(At(token), text.ToString());
    }
}
