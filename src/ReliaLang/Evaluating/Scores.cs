using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Scales, scores and worksheets.</summary>
internal static class Scores
{
    private const int MostCasesChecked = 200_000,
        MostCasesEvaluated = 2_000;

    public static readonly ParameterType AScale = ParameterType.Of<Scale>("a scale"),
        AScore = ParameterType.Of<Score>("a score");

    public static Value DeclareScale(Evaluator evaluator, DeclarationSymbol symbol) =>
        TableDeclarations.Read(evaluator, symbol, []) is { } table
            ? new ScaleReader(symbol.Name, symbol.Syntax.Head, table, mistake =>
                evaluator.Report(mistake, symbol.Syntax.Head)
            ).Read()
                ?? (Value)Unknown.Value
            : Unknown.Value;

    public static Value DeclareScore(Evaluator evaluator, DeclarationSymbol symbol)
    {
        var (syntax, body) = (symbol.Syntax, symbol.Syntax.Body!);
        Value[] scales =
        [
            .. syntax.Parameters.Select(input => Needing(evaluator, input.Value!, AScale, input.Name.Text)),
        ];
        if (evaluator.Model.Arguments.GetValueOrDefault(body) is not [var formula, var named])
            return Unknown.Value;
        var bands = named is null ? null : Needing(evaluator, named, AScale, "bands");
        if (bands is Unknown || scales.Contains(Unknown.Value))
            return Unknown.Value;
        if (body.Rows.Length > 0 ? bands is null : formula is null)
        {
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                body.Rows.Length > 0
                    ? "a decision table needs the scale of its bands"
                    : $"'{symbol.Name}' needs 'value:' or a decision table",
                body.Rows.Length > 0
                    ? "add 'bands:' with a scale that lists them from least to most"
                    : "add 'value:' with a formula over its inputs"
            );
        }

        var score = new Score(
            symbol.Name,
            [.. syntax.Parameters.Zip(scales, (input, scale) => (input.Name.Text, (Scale)scale))]
        )
        {
            Bands = bands as Scale,
        };
        var decisions =
            body.Rows.Length == 0
                ? null
                : new DecisionTable(score, syntax.Head, mistake => evaluator.Report(mistake, syntax.Head)).Read(
                    body.Rows
                );
        (score.Decisions, score.Formula) = (
            decisions?.Bands,
            formula is null ? null : Compile(evaluator, symbol, score, formula)
        );
        if ((body.Rows.Length > 0 && decisions is null) || (formula is not null && score.Formula is null))
            return Unknown.Value;
        if (
            score is { Bands: { } scale, Decisions: null }
            && evaluator.Guarded(named!.At, () =>
                Quantity.Plain(scale.PositionOf(Quantity.Pending(score.Formula!.Dimension)))
            ) is Unknown
        )
            return Unknown.Value;
        if (
            score.Decisions is not null
            || (
                score.Bands is not null
                && score.CaseCount <= (score.Formula!.Program is null ? MostCasesEvaluated : MostCasesChecked)
            )
        )
            WarnOfFallingBands(evaluator, score, syntax.Head, decisions?.Cells);
        return score;
    }

    public static Value Call(Evaluator evaluator, Value scored, Value[] given, ExpressionSyntax[] syntax)
    {
        if (scored is not Score score || given.Any(input => input is Unknown || input.IsPending))
            return Unknown.Value;
        var ratings = new Rating[given.Length];
        Value Rate(Value input, int index) => evaluator.Guarded(syntax[index].At, () =>
            {
                ratings[index] = score.Rate(index, input);
                WarnOfLostError(evaluator, input, syntax[index].At);
                return input;
            });

        if (given.Select(Rate).ToList().Contains(Unknown.Value))
            return Unknown.Value;
        var results = score.Run(1, (_, input) => ratings[input]);
        return score.Fault(results, 0) is { } fault
            ? throw fault
            : RecordValue.Of([.. score.Columns(results).Select(column => (column.Name, column.Cells[0]))]);
    }

    public static Value DeclareWorksheet(Evaluator evaluator, DeclarationSymbol symbol)
    {
        var entries = symbol.Syntax.Body?.Entries ?? [];
        var named = Array.Find(entries, entry => entry.Label!.Text == "score")
            ?? throw new ModelException(
                DiagnosticKind.MissingArgument,
                $"'{symbol.Name}' needs 'score'",
                "add 'score:' with the score that rates its rows"
            );
        if (Needing(evaluator, named.Value, AScore, "score") is not Score score)
            return Unknown.Value;
        if (
            TableDeclarations.Read(
                evaluator,
                symbol,
                [.. entries.Where(entry => entry != named)],
                [.. score.Inputs.Select(input => input.Name)]
            )
            is not { } source
        )
            return Unknown.Value;
        return new Worksheet(score, source, TableDeclarations.Units(evaluator, symbol), (fault, at) =>
            evaluator.Report(fault.Kind, at, fault.Message, fault.Help, fault.Message)
        ).Scored()
            ?? (Value)Unknown.Value;
    }

    private static Value Needing(Evaluator evaluator, ExpressionSyntax expression, ParameterType need, string name) =>
        evaluator.Guarded(expression.At, () =>
        {
            var value = evaluator.Expressions.Evaluate(expression, null);
            if (value is not Unknown)
                need.Check(value, name, expression.At);
            return value;
        });

    private static ScoreFormula? Compile(
        Evaluator evaluator,
        DeclarationSymbol symbol,
        Score score,
        ExpressionSyntax formula
    )
    {
        Quantity? Evaluate(Func<int, Dimension, Quantity> input)
        {
            Scope? scope = null;
            for (int i = 0; i < score.Inputs.Length; i++)
                scope = new Scope(symbol.Locals[i], input(i, score.Inputs[i].Scale.Stands.Dimension), scope);
            var value = evaluator.Expressions.Evaluate(formula, scope);
            return value as Quantity
                ?? (
                    value is Unknown
                        ? null
                        : throw new ModelException(
                            DiagnosticKind.WrongKind,
                            $"the value of a score is a quantity, but this is {value.Kind}",
                            "write a formula over its inputs",
                            formula.At
                        )
                );
        }

        string text = Parser.OneLine(formula.At);
        if (
            Evaluate((index, dimension) => new TracedInput(index, dimension)) is { } traced
            && Traced.Of(traced) is { } steps
        )
        {
            var program = new ColumnProgram(steps);
            return new ScoreFormula(text, traced.Dimension, program, () =>
                program.NewRegisters() is var registers
                    ? (columns, rows) => program.Run(columns, rows, registers)
                    : null!
            );
        }

        Quantity? InCase(int[] levels) =>
            Evaluate(
                (index, dimension) =>
                    new RatedQuantity(
                        score.Inputs[index].Scale.Stands.Numbers[levels[index]],
                        dimension,
                        score.Inputs[index].Scale.Points[levels[index]]
                    )
            );

        // It chooses between branches, so each row is evaluated. The last case stands in to show its unit, unless it gives a bare 0, which shows none.
        if (
            InCase([.. score.Inputs.Select(input => input.Scale.Levels.Length - 1)]) is not { IsPending: false } sample
            || (symbol.Measures && !evaluator.MaySolve())
        )
            return null;
        WarnOfLostError(evaluator, sample, formula.At);
        var unit = sample.Dimension;
        Dimension? UnitOf(Func<Quantity?> evaluate) =>
            (evaluator.Speculate(() => evaluate() ?? (Value)Unknown.Value) as Quantity)?.Dimension;
        if (unit == Dimension.Any)
            unit = UnitOf(() => Evaluate((index, dimension) => new TracedInput(index, dimension))) ?? unit;
        for (int index = 0; unit == Dimension.Any && index < Math.Min(score.CaseCount, MostCasesEvaluated); index++)
            unit = UnitOf(() => InCase(score.LevelsOf(index))) ?? unit;
        if (unit == Dimension.Any)
            unit = Dimension.None;
        return new ScoreFormula(text, unit, null, () => (columns, rows) =>
            {
                var values = new double[rows];
                for (int row = 0; row < rows; row++)
                {
                    var value = Evaluate(
                        (index, dimension) =>
                            new RatedQuantity(columns[2 * index][row], dimension, columns[2 * index + 1][row])
                    );
                    values[row] = value is not null && value.Dimension.Fits(unit) ? value.Number : double.NaN;
                    if (value is null)
                        Array.Fill(values, double.NaN, row, rows - row);
                    if (value is null)
                        break;
                }
                return values;
            });
    }

    private static void WarnOfLostError(Evaluator evaluator, Value value, Location at)
    {
        if (value is Quantity { Error: > 0 })
            evaluator.Report(
                DiagnosticKind.Doubtful,
                at,
                "this rests on a simulated figure, whose error a score does not carry to its value or band",
                "work the formula out with 'let', and take its band with 'level'"
            );
    }

    private static void WarnOfFallingBands(Evaluator evaluator, Score score, Location head, Location[]? cells)
    {
        // A case that has no value is a mistake only where it is used.
        int[] bands = score.Decisions ?? [];
        if (score.Decisions is null)
            evaluator.Speculate(() => Quantity.Plain((bands = score.RunCases().Bands!).Length));
        var warned = new HashSet<int>();
        for (int input = 0; input < score.Inputs.Length; input++)
        {
            var (stride, levels) = (score.Stride(input), score.Inputs[input].Scale.Levels);
            for (int index = 0; index < bands.Length; index++)
            {
                int level = index / stride % levels.Length,
                    next = index + stride;
                if (level + 1 == levels.Length || bands[next] < 0 || bands[next] >= bands[index])
                    continue;
                var at =
                    cells is null ? head
                    : cells[next].Start > cells[index].Start ? cells[next]
                    : cells[index];
                if (!warned.Add(at.Line))
                    continue;
                evaluator.Report(
                    DiagnosticKind.DoubtfulScheme,
                    at,
                    $"the band falls from {score.Bands!.Levels[bands[index]]} to {score.Bands.Levels[bands[next]]} as '{score.Inputs[input].Name}' rises to {levels[level + 1]}, from the case {score.Describe(score.LevelsOf(index))}",
                    "check for a row entered backwards, and that each scale runs from least to most"
                );
            }
        }
    }
}
