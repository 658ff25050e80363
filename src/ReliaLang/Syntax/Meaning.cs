using System.Text;
using ReliaLang.Engines.Numerics;
using ReliaLang.Text;

namespace ReliaLang.Syntax;

/// <summary>Spells syntax out in one fixed way, so that two texts mean the same if their spellings are equal.</summary>
/// <param name="number">Spells a number with its unit; by default as its value and the unit's name.</param>
internal sealed class Meaning(Func<NumberSyntax, string?>? number = null)
{
    private readonly StringBuilder text = new();

    public static string Of(ExpressionSyntax? expression, Func<NumberSyntax, string?>? number = null) =>
        new Meaning(number).Add(expression).text.ToString();

    /// <summary>A row's cells without their padding.</summary>
    public static IEnumerable<string> Of(Location[] rows) =>
        InlineRow
            .Split(rows)
            .Where(row => !row.IsRule)
            .Select(row => string.Join(" | ", row.Cells.Select(cell => cell.Text)));

    /// <summary>All of a declaration but its body.</summary>
    public static string OfHead(DeclarationSyntax declaration, Func<NumberSyntax, string?>? number = null)
    {
        var family = declaration.Family;
        var file = declaration.File;
        var parameters = declaration.Parameters.SelectMany(each => new[] { each.Name, each.Value });
        var meaning = new Meaning(number);
        meaning.Add(
            declaration.Keyword,
            declaration.Name,
            family?.Variable,
            family?.Source,
            declaration.Value,
            declaration.Distribution
        );
        meaning.Add("file", file?.Path, file?.Sheet, file?.Encoding);
        meaning.Add(declaration.Kind.ToString(), [.. parameters]);
        return meaning.text.ToString();
    }

    public static string Of(DeclarationSyntax declaration) => OfHead(declaration) + Of(declaration.Body);

    private Meaning Add(string kind, params ReadOnlySpan<ExpressionSyntax?> parts)
    {
        text.Append(kind).Append('(');
        foreach (var part in parts)
            Add(part).text.Append(',');
        text.Append(')');
        return this;
    }

    private Meaning Atom(string kind, string value)
    {
        text.Append(kind).Append(value.Length).Append(':').Append(value);
        return this;
    }

    /// <summary>
    /// Named entries may come in any order, except the fields of a record, which are shown in theirs.
    /// </summary>
    private Meaning Entries(string kind, EntrySyntax[] entries, bool isOrdered)
    {
        IEnumerable<EntrySyntax> ordered = isOrdered
            ? entries
            : entries.OrderBy(entry => entry.Label?.Text ?? "", StringComparer.Ordinal);
        return Add(kind, [.. ordered.SelectMany(entry => new[] { entry.Label, entry.Target, entry.Value })]);
    }

    /// <summary>
    /// Each level of brackets can hold a row of suffixes, so a tree may be far deeper than the limit of nesting.
    /// </summary>
    private Meaning Add(ExpressionSyntax? expression) =>
        StackGuard.IsLow ? SpellOnFreshStack(expression) : Spell(expression);

    private Meaning SpellOnFreshStack(ExpressionSyntax? expression) => StackGuard.OnFreshStack(() => Spell(expression));

    private Meaning Spell(ExpressionSyntax? expression) =>
        expression switch
        {
            null => this,
            BracketedSyntax bracketed => Add(bracketed.Inner),
            NameSyntax name => Atom(
                name.IsQuoted && Names.Written(name.Text) == name.Text ? "quoted" : "name",
                name.Text
            ),
            NumberSyntax literal => Atom(
                "number",
                number?.Invoke(literal) ?? $"{Wording.Exact(literal.Value)} {literal.Unit?.Text}"
            ),
            TextSyntax literal => Atom("text", literal.Value),
            DateSyntax literal => Atom("date", $"{literal.Value.Ticks}"),
            BooleanSyntax literal => Atom("truth", $"{literal.Value}"),
            ListSyntax list => Add("list", list.Items),
            ComprehensionSyntax list => Add(
                "for",
                [list.Item, .. list.Clauses.SelectMany(clause => (ExpressionSyntax?[])[clause.Variable, clause.Source])]
            ),
            BodySyntax body => Entries("body", body.Entries, isOrdered: true)
                .Atom("rows", string.Join('\n', Of(body.Rows))),
            CallSyntax call => Add(call.Function).Entries("call", call.Arguments, isOrdered: false),
            IndexSyntax index => Add("index", index.Target, index.Index),
            FieldSyntax field => Add("field", field.Target, field.Field),
            UnarySyntax unary => Add(unary.Operator.Symbol(), unary.Operand),
            OperationSyntax operation => Add(
                string.Join(' ', operation.Operators.Select(Operators.Symbol)),
                operation.Operands
            ),
            IfSyntax choice => Add("if", choice.Condition, choice.Then, choice.Else),
            WithSyntax with => Add(with.Target).Entries("with", with.Replacements.Entries, isOrdered: false),
            AsSyntax shown => Add("as", shown.Target, shown.Unit),
            VoteSyntax vote => Add("of", vote.Needed, vote.Members, vote.Pattern),
            RuledSyntax ruled => Add(ruled.Block).Entries("rules", ruled.Rules.Entries, isOrdered: false),
            _ => throw new InvalidOperationException($"No spelling for {expression.GetType().Name}."),
        };
}
