using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Scales, scores and worksheets.</summary>
internal static class Scores
{
    /// <summary>A score with more cases is not searched for a band that falls as an input rises.</summary>
    private const int MostCasesChecked = 200_000;

    public static readonly ParameterType AScale = ParameterType.Of<Scale>("a scale");
    public static readonly ParameterType AScore = ParameterType.Of<Score>("a score");

    public static Value DeclareScale(Evaluator evaluator, DeclarationSymbol symbol)
    {
        if (TableDeclarations.Read(evaluator, symbol, []) is not { } table)
            return Unknown.Value;
        var head = symbol.Syntax.Head;
        var reader = new ScaleReader(symbol.Name, head, table, mistake => evaluator.Report(mistake, head));
        return reader.Read() ?? (Value)Unknown.Value;
    }

    public static Value DeclareScore(Evaluator evaluator, DeclarationSymbol symbol)
    {
        var syntax = symbol.Syntax;
        var body = syntax.Body!;
        Value[] scales =
        [
            .. syntax.Parameters.Select(input => Checked(evaluator, input.Value!, AScale, input.Name.Text)),
        ];
        if (evaluator.Model.Arguments.GetValueOrDefault(body) is not [var formula, var bandsSyntax])
            return Unknown.Value;
        var bands = bandsSyntax is null ? null : Checked(evaluator, bandsSyntax, AScale, "bands");
        if (bands is Unknown || scales.Contains(Unknown.Value))
            return Unknown.Value;
        bool hasTable = body.Rows.Length > 0;
        CheckParts(symbol.Name, hasTable, hasBands: bands is not null, hasFormula: formula is not null);

        var inputs = syntax.Parameters.Zip(scales, (input, scale) => (input.Name.Text, (Scale)scale));
        var score = new Score(symbol.Name, [.. inputs]) { Bands = bands as Scale };
        Location[]? cells = null;
        if (hasTable)
        {
            var table = new DecisionTable(score, syntax.Head, mistake => evaluator.Report(mistake, syntax.Head));
            var decisions = table.Read(body.Rows);
            score.Decisions = decisions?.Bands;
            cells = decisions?.Cells;
        }
        if (formula is not null)
            score.Formula = new ScoreCompiler(evaluator, symbol, score, formula).Compile();
        if ((hasTable && score.Decisions is null) || (formula is not null && score.Formula is null))
            return Unknown.Value;
        if (score.Bands is null)
            return score;
        if (!hasTable && !BandsFitFormula(evaluator, score, bandsSyntax!.At))
            return Unknown.Value;

        int mostCases = score.Formula?.Program is null ? ScoreCompiler.MostCasesEvaluated : MostCasesChecked;
        if (hasTable || score.CaseCount <= mostCases)
            WarnOfFallingBands(evaluator, score, syntax.Head, cells);
        return score;
    }

    public static Value Call(Evaluator evaluator, Value called, Value[] given, ExpressionSyntax[] syntax)
    {
        if (called is not Score score || given.Contains(Unknown.Value))
            return Unknown.Value;
        var ratings = new Rating[given.Length];
        Value Rate(int input)
        {
            ratings[input] = score.Rate(input, given[input]);
            WarnOfLostError(evaluator, given[input], syntax[input].At);
            return given[input];
        }

        bool isSound = true;
        for (int input = 0; input < given.Length; input++)
            isSound &= evaluator.Guarded(syntax[input].At, () => Rate(input)) is not Unknown;
        if (!isSound)
            return Unknown.Value;
        if (given.Any(input => input.IsPending))
            return score.PendingResult();
        var results = score.Run(1, (_, input) => ratings[input]);
        if (score.Fault(results, 0) is { } fault)
            throw fault;
        return RecordValue.Of([.. score.Columns(results).Select(column => (column.Name, column.Cells[0]))]);
    }

    public static Value DeclareWorksheet(Evaluator evaluator, DeclarationSymbol symbol)
    {
        var entries = symbol.Syntax.Body?.Entries ?? [];
        var scoreEntry = Array.Find(entries, entry => entry.Label!.Text == "score")
            ?? throw new ModelException(
                DiagnosticKind.MissingArgument,
                $"'{symbol.Name}' needs 'score'",
                "add 'score:' with the score that rates its rows"
            );
        if (Checked(evaluator, scoreEntry.Value, AScore, "score") is not Score score)
            return Unknown.Value;
        EntrySyntax[] columns = [.. entries.Where(entry => entry != scoreEntry)];
        if (TableDeclarations.Read(evaluator, symbol, columns, score) is not { } source)
            return Unknown.Value;

        void Report(ModelException fault, Location at) =>
            evaluator.Report(fault.Kind, at, fault.Message, fault.Help, subject: fault.Message);
        var worksheet = new Worksheet(score, source, TableDeclarations.Units(evaluator, symbol), Report);
        return worksheet.Scored() ?? (Value)Unknown.Value;
    }

    public static void WarnOfLostError(Evaluator evaluator, Value value, Location at)
    {
        if (!value.HasError)
            return;
        evaluator.Report(
            DiagnosticKind.Doubtful,
            at,
            "this depends on a simulated figure, whose error a score does not carry to its value or band",
            "compute the formula with 'let', and take its band with 'level'"
        );
    }

    private static Value Checked(Evaluator evaluator, ExpressionSyntax expression, ParameterType type, string name) =>
        evaluator.Guarded(expression.At, () =>
        {
            var value = evaluator.Expressions.Evaluate(expression, null);
            if (value is not Unknown)
                type.Check(value, name, expression.At);
            return value;
        });

    private static void CheckParts(string name, bool hasTable, bool hasBands, bool hasFormula)
    {
        if (hasTable && !hasBands)
        {
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                "a decision table needs the scale of its bands",
                "add 'bands:' with a scale that lists them from least to most"
            );
        }
        if (!hasTable && !hasFormula)
        {
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                $"'{name}' needs 'value:' or a decision table",
                "add 'value:' with a formula over its inputs"
            );
        }
    }

    private static bool BandsFitFormula(Evaluator evaluator, Score score, Location at)
    {
        try
        {
            score.Bands!.EdgesFor(score.Formula!.Dimension);
            return true;
        }
        catch (ModelException mistake)
        {
            evaluator.Report(mistake, at);
            return false;
        }
    }

    private static int[] BandsOfCases(Evaluator evaluator, Score score)
    {
        int[] bands = [];
        // A case that has no value is a mistake only where it is used.
        evaluator.Speculate(() =>
        {
            bands = score.RunCases().Bands!;
            return score;
        });
        return bands;
    }

    /// <param name="cells">Where each case's band is written, if a decision table gives it.</param>
    private static void WarnOfFallingBands(Evaluator evaluator, Score score, Location head, Location[]? cells)
    {
        Location LaterCell(int a, int b)
        {
            if (cells is null)
                return head;
            return cells[b].Start > cells[a].Start ? cells[b] : cells[a];
        }

        int[] bands = score.Decisions ?? BandsOfCases(evaluator, score);
        var bandLevels = score.Bands!.Levels;
        var warnedLines = new HashSet<int>();
        foreach (var (input, (name, scale)) in score.Inputs.Index())
        {
            int stride = score.Stride(input);
            for (int index = 0; index < bands.Length; index++)
            {
                int nextLevel = index / stride % scale.Levels.Length + 1;
                int next = index + stride;
                if (nextLevel == scale.Levels.Length || bands[next] < 0 || bands[next] >= bands[index])
                    continue;
                var at = LaterCell(index, next);
                if (!warnedLines.Add(at.Line))
                    continue;
                evaluator.Report(
                    DiagnosticKind.DoubtfulScheme,
                    at,
                    $"the band falls from {bandLevels[bands[index]]} to {bandLevels[bands[next]]} "
                        + $"as '{name}' rises to {scale.Levels[nextLevel]}, "
                        + $"from the case {score.Describe(score.LevelsOf(index))}",
                    "check for a row entered backwards, and that each scale runs from least to most"
                );
            }
        }
    }
}
