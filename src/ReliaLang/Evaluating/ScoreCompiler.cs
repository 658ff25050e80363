using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Turns a score's 'value:' into steps over columns or, if it has choices, evaluates it row by row.</summary>
internal sealed class ScoreCompiler(
    Evaluator evaluator,
    DeclarationSymbol symbol,
    Score score,
    ExpressionSyntax formula
)
{
    /// <summary>How many cases of a formula with choices are tried, to check it.</summary>
    public const int MostCasesEvaluated = 2_000;

    private int CasesTried => (int)Math.Min(score.CaseCount, MostCasesEvaluated);

    /// <summary>Null after a mistake, or while it waits for a measure.</summary>
    public ScoreFormula? Compile()
    {
        string text = Parser.OneLine(formula.At);
        if (EvaluateTraced() is { } traced && Traced.Of(traced) is { } steps)
        {
            var program = new ColumnProgram(steps);
            return new ScoreFormula(text, traced.Dimension, program, () => NewScorer(program));
        }

        var lastCase = EvaluateCase([.. score.Inputs.Select(input => input.Scale.Levels.Length - 1)]);
        if (lastCase is not { IsPending: false } || (RestsOnLongWork() && !evaluator.MaySolve()))
            return null;
        Scores.WarnOfLostError(evaluator, lastCase, formula.At);
        var dimension = lastCase.Dimension == Dimension.Any ? SearchForDimension() : lastCase.Dimension;
        return new ScoreFormula(text, dimension, null, () => (columns, rows) => EvaluateRows(columns, rows, dimension));
    }

    private static Scorer NewScorer(ColumnProgram program)
    {
        double[][] registers = program.NewRegisters();
        return (columns, rows) => program.Run(columns, rows, registers);
    }

    /// <summary>Whether some case needs a measure, a search or an audit, none of which a check works out.</summary>
    private bool RestsOnLongWork()
    {
        bool IsPending(int index) => Speculate(() => EvaluateCase(score.LevelsOf(index))).IsPending;
        return symbol.Measures || (evaluator.Mode != Mode.Solve && Enumerable.Range(0, CasesTried).Any(IsPending));
    }

    private Value Speculate(Func<Quantity?> evaluate) => evaluator.Speculate(() => evaluate() ?? (Value)Unknown.Value);

    /// <summary>For when the last case gives a bare 0, which shows no unit.</summary>
    private Dimension SearchForDimension()
    {
        Dimension Try(Func<Quantity?> evaluate) => (Speculate(evaluate) as Quantity)?.Dimension ?? Dimension.Any;

        var dimension = Try(EvaluateTraced);
        for (int index = 0; dimension == Dimension.Any && index < CasesTried; index++)
            dimension = Try(() => EvaluateCase(score.LevelsOf(index)));
        return dimension == Dimension.Any ? Dimension.None : dimension;
    }

    /// <summary>A row of another unit has no value, and neither has any row from a mistake on.</summary>
    private double[] EvaluateRows(double[][] columns, int rows, Dimension dimension)
    {
        var values = new double[rows];
        Array.Fill(values, double.NaN);
        for (int row = 0; row < rows && EvaluateRow(columns, row) is { } value; row++)
        {
            Scores.WarnOfLostError(evaluator, value, formula.At);
            if (value.Dimension.Fits(dimension))
                values[row] = value.Number;
        }
        return values;
    }

    private Quantity? EvaluateRow(double[][] columns, int row) =>
        Evaluate(
            (input, scale) =>
                new RatedQuantity(
                    columns[Formula.Column.ValueOf(input)][row],
                    scale.Stands.Dimension,
                    columns[Formula.Column.PointsOf(input)][row]
                )
        );

    private Quantity? EvaluateCase(int[] levels) =>
        Evaluate(
            (input, scale) =>
                new RatedQuantity(
                    scale.Stands.Numbers[levels[input]],
                    scale.Stands.Dimension,
                    scale.Points[levels[input]]
                )
        );

    private Quantity? EvaluateTraced() => Evaluate((input, scale) => new TracedInput(input, scale.Stands.Dimension));

    private Quantity? Evaluate(Func<int, Scale, Quantity> valueOfInput)
    {
        Scope? scope = null;
        for (int input = 0; input < score.Inputs.Length; input++)
            scope = new Scope(symbol.Locals[input], valueOfInput(input, score.Inputs[input].Scale), scope);
        return evaluator.Expressions.Evaluate(formula, scope) switch
        {
            Quantity quantity => quantity,
            Unknown => null,
            var other => throw new ModelException(
                DiagnosticKind.WrongKind,
                $"the value of a score is a quantity, but this is {other.Kind}",
                "write a formula over its inputs",
                formula.At
            ),
        };
    }
}
