using System.Numerics;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Carries the distributions of params through an expression, by Latin hypercube sampling.</summary>
internal sealed class Uncertainty
{
    private const int UsualSamples = 10_000;

    /// <summary>How many results are kept for a picture.</summary>
    private const int MostKept = 20_000;

    /// <summary>
    /// A block ends with two totals: how many of its samples were capped, and the sum of their errors.
    /// </summary>
    private const int Totals = 2;
    private static readonly Index CappedAt = ^2,
        ErrorAt = ^1;

    private readonly Arguments call;
    private readonly Evaluator evaluator;
    private readonly SampleBlocks blocks;
    private readonly int samples;
    private readonly UncertainParams uncertain;
    private TreeSampler? tree;
    private bool hasFailed;

    private Uncertainty(Arguments call)
    {
        this.call = call;
        evaluator = call.Evaluator;
        blocks = evaluator.TakeBlocks();
        samples = call.IsPending
            ? UsualSamples
            : Math.Min(call.Whole("samples", UsualSamples), evaluator.MostSamples ?? int.MaxValue);
        uncertain = new UncertainParams(evaluator, (long)call.Number("seed", 1), samples);
    }

    public static Builtin Function { get; } =
        new(
            "uncertainty",
            "The mean, p5, median and p95 of an expression, with each param that has a distribution drawn once "
                + "per sample.",
            [
                new("expression", ParameterType.Formula, "The quantity."),
                Parameter.Named("samples", ParameterType.Whole(2), "How many; 10,000 by default."),
                Measure.Seed,
            ],
            call => new Uncertainty(call).Run()
        )
        {
            IsJob = true,
            TakesPending = true,
        };

    private Value Run()
    {
        if (samples > Limits.UncertaintySamples)
            throw ModelException.PastLimit(
                "the number of samples",
                Limits.UncertaintySamples,
                "take fewer",
                call.Place("samples")
            );

        var listener = evaluator.OnSolved;
        var solved = new List<SolvedMeasure>();
        evaluator.OnSolved = listener + solved.Add;
        try
        {
            if (AtPointValues() is not { } point)
                return Unknown.Value;
            if (!evaluator.MaySolve())
                return SampleSummary.Pending(point.Dimension);

            evaluator.OnSolved = null;
            if (solved is [var only] && only.Result.Value == point)
                tree = TreeSampler.For(only, call.Syntax("expression"), uncertain);
            return Sample(point.Dimension);
        }
        finally
        {
            evaluator.OnSolved = listener;
        }
    }

    /// <summary>Evaluates the expression once with no draws, which shows what it reads.</summary>
    private Quantity? AtPointValues()
    {
        // Under an environment of its own, items in variables are worked out again, and so show their params too.
        var draws = new Draws();
        var environment = new ParameterEnvironment(evaluator.Environment) { Draws = draws };
        var (value, trace) = evaluator.Traced(() => evaluator.Under(environment, () => call.Formula("expression")));
        evaluator.Note(trace);
        if (FigureOf(value) is not { } point)
            return null;

        uncertain.Include(trace.Params);
        WarnOfFrozen(draws.Frozen, trace.Params);

        // What is pending may turn out to read more.
        bool isAllKnown =
            evaluator.Mode == Mode.Solve
            || !evaluator.Model.Declarations.Any(symbol => symbol.Syntax.Distribution is not null);
        if (uncertain.Drawn.Count == 0 && (isAllKnown || !point.IsPending))
            WarnOfNoSpread(trace.Params);
        return point;
    }

    private Quantity? FigureOf(Value value)
    {
        if (value is Quantity or Unknown)
            return value as Quantity;
        throw new ModelException(
            DiagnosticKind.WrongKind,
            $"'uncertainty' needs a quantity, but this is {value.Kind}",
            "give it one number",
            call.Place("expression")
        );
    }

    private IEnumerable<DeclarationSymbol> ParamsIn(BigInteger some) =>
        evaluator.Model.OfKind(DeclarationKind.Param).Where(param => !(param.Bit & some).IsZero);

    /// <summary>
    /// A number that was worked out from an uncertain param before the sampling began does not vary with it.
    /// </summary>
    private void WarnOfFrozen(BigInteger frozen, BigInteger read)
    {
        foreach (var param in ParamsIn(read))
        {
            if (
                evaluator.Environment.ReplacementOf(param) is var (replacement, _)
                && replacement.Value.Contents.HasFlag(Contents.Data)
            )
                frozen |= replacement.Trace.Sources;
        }

        if (uncertain.FirstOf(frozen) is not { } stale)
            return;
        call.Warn(
            DiagnosticKind.Doubtful,
            "expression",
            $"a variable, an argument or a replacement here was computed from the point value of '{stale.Name}', "
                + "and does not vary with its draws",
            $"name '{stale.Name}' inside 'uncertainty', or replace a factor that multiplies it"
        );
    }

    private void WarnOfNoSpread(BigInteger read)
    {
        if (ParamsIn(read).Any(param => param.Syntax.Distribution is not null))
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "expression",
                "every param here that has a distribution is replaced, which removes its distribution, so the "
                    + "result has no spread",
                "to move a distribution, write it in terms of another param, such as its median, and replace that one"
            );
            return;
        }
        call.Warn(
            DiagnosticKind.Doubtful,
            "expression",
            "this uses no param that has a distribution, so it does not vary",
            "give one a distribution, as in 'param q = 1e-3 ~ lognormal(median: 1e-3, error_factor: 3)', and "
                + "name it here, "
                + "not through an argument"
        );
    }

    private Value Sample(Dimension dimension)
    {
        evaluator.Note(Methods.LatinHypercube);
        var blocksFound = blocks.Run(0, samples, 1, () => Block, isParallel: false).ToList();
        double[] results = [.. blocksFound.SelectMany(block => block[..^Totals])];

        // A shard has only its own blocks.
        if (hasFailed || results.Length < samples)
            return Unknown.Value;

        double[] kept = results[..Math.Min(samples, MostKept)];
        var found = new SampleSummary(
            results,
            dimension,
            innerError: blocksFound.Sum(block => block[ErrorAt]) / samples
        );
        var summary = found.ToRecord();
        WarnOfCapped(blocksFound.Sum(block => block[CappedAt]));
        if (found.IsHeavyTailed)
            evaluator.Report(
                DiagnosticKind.RoughSimulation,
                call.At,
                "this spread has so long a tail that much of its mean may lie beyond the furthest sample; "
                    + "the interval of 'mean' is widened for that, and the percentiles are not affected",
                "use a percentile, or take many more with 'samples:'"
            );
        evaluator.OnSampled?.Invoke(
            new Spread(
                call.Place("expression"),
                samples,
                summary,
                kept,
                [.. uncertain.Drawn.Select(drawn => (drawn.Param.Name, drawn.Axis))]
            )
        );
        return summary;
    }

    private void WarnOfCapped(double count)
    {
        if (count == 0)
            return;
        call.Warn(
            DiagnosticKind.Approximate,
            "expression",
            $"in {count:N0} of {samples:N0} samples a probability was drawn outside 0 to 1, and was capped",
            "to keep the draws in range, cut the distribution off with 'truncated'"
        );
    }

    /// <summary>The results of some samples, and then their totals.</summary>
    private double[] Block(long first, long count)
    {
        var figures = new double[count + Totals];
        if (hasFailed || tree?.TryDirectly(first, figures.AsSpan(..^Totals)) == true)
            return figures;

        long steps = evaluator.Frame.Steps;
        for (int index = 0; index < count && !hasFailed; index++)
        {
            Work.Check();
            var (result, isCapped) = Evaluate(first + index);
            evaluator.Frame.Steps = steps;
            hasFailed = result is null;
            figures[index] = result?.Number ?? 0;
            figures[CappedAt] += isCapped ? 1 : 0;
            figures[ErrorAt] += result?.Error ?? 0;
        }
        return figures;
    }

    private (Quantity? Result, bool IsCapped) Evaluate(long number)
    {
        while (uncertain.Draw(number) is { } draws)
        {
            var sample = new Sample(uncertain.Mask);
            var (value, trace) = evaluator.Traced(() =>
                evaluator.With(draws, () => tree?.Evaluate() ?? call.Formula("expression"), sample)
            );
            evaluator.Note(trace);
            if (!uncertain.Misses(trace.Params))
                return (FigureOf(value), sample.HasCapped);

            // This draw took a branch that reads more uncertain params, so it is done again with those drawn too.
            uncertain.Include(trace.Params);
            tree = null;
        }
        return (null, false);
    }
}
