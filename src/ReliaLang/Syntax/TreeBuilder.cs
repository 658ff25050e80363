using System.Diagnostics;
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
    /// <summary>Just above the subnormal doubles, which lose digits.</summary>
    private const double SmallestNumber = 1e-307;

    private static readonly string[] DateForms = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm", "yyyy-MM-ddTHH:mm:ss"];

    public DeclarationSyntax Declaration(DeclarationContext context)
    {
        var name = context.GetRuleContext<NameContext>(0) is { } named ? Checked(named.Start) : null;
        var values = context.GetRuleContexts<ExpressionContext>();
        var parameters = context.GetRuleContext<ParametersContext>(0);
        var kind = parameters is null ? KindOf(context.Start.Type) : DeclarationKind.Function;
        return new DeclarationSyntax(At(context), kind, context.Start.Text, name)
        {
            Value = values.Length > 0 ? Expression(values[0]) : null,
            Distribution = values.Length > 1 ? Expression(values[1]) : null,
            Parameters = parameters is null ? Inputs(context) : [.. parameters.parameter().Select(Parameter)],
            Family = context.GetRuleContext<FamilyContext>(0) is { } family ? Family(family) : null,
            Body = context.GetRuleContext<BodyContext>(0) is { } body ? Body(body) : null,
            File = FileOf(context),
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
        if (token.Type != NAME || Ascii.IsValid(name.Text))
            return name;
        foreach (var sign in name.Text.EnumerateRunes())
        {
            if (!CanStandInName(sign))
                throw new ModelException(
                    DiagnosticKind.StrayCharacter,
                    $"the character '{sign}' (U+{sign.Value:X4}) has no meaning here",
                    "remove it, or put the name that holds it in backticks",
                    name.At
                );
        }
        return name;
    }

    private static bool CanStandInName(Rune sign)
    {
        bool isMark =
            Rune.GetUnicodeCategory(sign) is >= UnicodeCategory.NonSpacingMark and <= UnicodeCategory.EnclosingMark;
        return isMark || Rune.IsLetterOrDigit(sign) || sign.Value == '_';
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
            case NegationContext:
                return new UnarySyntax(at, Operator.Not, Expression((ParserRuleContext)context.GetChild(1)));
            case SignContext:
                return new UnarySyntax(at, Operator.Negate, Expression((ParserRuleContext)context.GetChild(1)));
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
                    [.. context.children.OfType<ITerminalNode>().Select(sign => Operators.Infix(sign.GetText()))]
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
            STOCK => DeclarationKind.Stock,
            STRESS => DeclarationKind.Stress,
            TRIGGER => DeclarationKind.Trigger,
            EVENT_TREE => DeclarationKind.EventTree,
            TABLE => DeclarationKind.Table,
            SCALE => DeclarationKind.Scale,
            SCORE => DeclarationKind.Score,
            FMECA => DeclarationKind.Fmeca,
            _ => throw new UnreachableException($"The token type {keyword} starts no declaration."),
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

    private ParameterSyntax Parameter(ParameterContext parameter) =>
        new(Checked(parameter.Start), parameter.expression() is { } value ? Expression(value) : null);

    private ParameterSyntax[] Inputs(DeclarationContext score) =>
        [.. score.GetRuleContexts<InputContext>().Select(Input)];

    private ParameterSyntax Input(InputContext input) => new(Checked(input.Start), Expression(input.expression()));

    private ClauseSyntax Family(FamilyContext family) =>
        new(Checked(family.name().Start), Expression(family.expression()));

    private ClauseSyntax Clause(ClauseContext clause) =>
        new(clause.name() is { } variable ? Checked(variable.Start) : null, Expression(clause.expression()));

    private FileSyntax? FileOf(DeclarationContext context)
    {
        if (context is ImportDeclarationContext import)
            return new FileSyntax(Text(import.STRING().Symbol));
        return context.GetRuleContext<SourceContext>(0) is { } file ? File(file) : null;
    }

    private FileSyntax File(SourceContext context)
    {
        var file = new FileSyntax(Text(context.STRING(0).Symbol));
        for (int child = 2; child < context.ChildCount; child += 2)
        {
            var option = ((ITerminalNode)context.GetChild(child)).Symbol;
            var text = Text(((ITerminalNode)context.GetChild(child + 1)).Symbol);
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
        var properties = entries.Where(entry => entry.Start.Type != ROW);
        var rows = entries.Where(entry => entry.Start.Type == ROW);
        return new BodySyntax(At(context), [.. properties.Select(Entry)], [.. rows.Select(At)]);
    }

    private EntrySyntax Entry(EntryContext entry)
    {
        var label = Checked(entry.Start);
        var value = Expression(entry.expression());
        var target = entry.name() is { } state ? Checked(state.Start) : null;
        return new EntrySyntax(At(entry), label, value, target);
    }

    private EntrySyntax[] Arguments(ArgumentsContext context) => [.. context.argument().Select(Argument)];

    private EntrySyntax Argument(ArgumentContext argument)
    {
        var value = Expression(argument.expression());
        if (argument.body() is { } rules)
            value = new RuledSyntax(value.At.Through(At(rules)), value, Body(rules));
        var label = argument.label() is null ? null : Checked(argument.Start);
        return new EntrySyntax(At(argument), label, value);
    }

    private VoteSyntax Vote(VoteContext vote)
    {
        var members = Members(vote);
        var needed = Expression(vote.postfix());
        var pattern = vote.pattern() is { } written ? Pattern(written) : null;
        return new VoteSyntax(At(vote), needed, members, pattern);
    }

    /// <summary>The members of a vote or, before a pattern, the number of copies.</summary>
    private ExpressionSyntax Members(VoteContext vote)
    {
        if (vote.NUMBER() is { } count)
            return Number(At(count.Symbol), count.Symbol, null);
        if (vote.name() is { } name)
            return Checked(name.Start);

        var listed = Arguments(vote.arguments());
        if (Array.Find(listed, member => member.Label is not null) is { } labelled)
            throw new ModelException(
                DiagnosticKind.Syntax,
                "a block's properties do not stand among its members",
                "put them in braces after the ')'",
                labelled.At
            );
        if (listed is [var only] && vote.pattern() is not null)
            return new BracketedSyntax(At(vote.arguments()), only.Value);
        return new ListSyntax(At(vote.arguments()), [.. listed.Select(member => member.Value)]);
    }

    private ExpressionSyntax Pattern(PatternContext pattern)
    {
        var start = pattern.name() is { } name
            ? NameOrCall(name, pattern.arguments())
            : Expression(pattern.expression());
        return Nested(pattern.suffix()).Aggregate(start, Suffix);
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
            ListLiteralContext list => List(list),
            _ => Literal(context.Start),
        };

    private ExpressionSyntax List(ListLiteralContext list)
    {
        var clauses = list.clause();
        if (clauses.Length == 0)
            return new ListSyntax(At(list), [.. list.expression().Select(Expression)]);
        return new ComprehensionSyntax(At(list), Expression(list.expression(0)), [.. Nested(clauses).Select(Clause)]);
    }

    private ExpressionSyntax Literal(IToken token) =>
        token.Type switch
        {
            STRING => Text(token),
            DATE => Date(token),
            PERCENT => Checked(token),
            TRUE => new BooleanSyntax(At(token), true),
            FALSE => new BooleanSyntax(At(token), false),
            _ => throw new UnreachableException($"'{token.Text}' is no literal."),
        };

    private static NumberSyntax Number(Location at, IToken digits, NameSyntax? unit)
    {
        string text = digits.Text;
        double value = double.Parse(text, CultureInfo.InvariantCulture);
        var mantissa = text.TakeWhile(letter => letter is not ('e' or 'E'));
        bool isTooSmall = value < SmallestNumber && mantissa.Any(digit => digit is > '0' and <= '9');
        if (isTooSmall || double.IsInfinity(value))
            throw new ModelException(
                DiagnosticKind.BadLiteral,
                $"{Wording.Short(text)} is too {(value > 1 ? "large" : "small")} for floating-point numbers",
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
        string quoted = token.Text;
        var text = new StringBuilder();
        for (int i = 1; i < quoted.Length - 1; i++)
        {
            if (quoted[i] == '\\' && quoted[i + 1] is '"' or '\\')
                i++;
            text.Append(quoted[i]);
        }
        return new TextSyntax(At(token), text.ToString());
    }
}
