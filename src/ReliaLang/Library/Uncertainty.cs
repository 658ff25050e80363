using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Simulation;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Carries the laws of params through an expression, by Latin hypercube sampling.</summary>
internal sealed class Uncertainty(Arguments call)
{
    private const int MostKept = 20_000;

    private static readonly string[] FieldNames = ["mean", "p5", "median", "p95"];

    private readonly Evaluator evaluator = call.Evaluator;
    private readonly SampleBlocks blocks = call.Evaluator.TakeBlocks();
    private readonly int samples = Math.Min(call.Whole("samples", 10_000), call.Evaluator.MostSamples ?? int.MaxValue);

    public static Builtin Function { get; } =
        new(
            "uncertainty",
            "The mean, p5, median and p95 of an expression, with each param that has a law drawn once per sample.",
            [
                new("expression", ParameterType.Formula, "The quantity."),
                Parameter.Named("samples", ParameterType.Whole(2), "How many; 10,000 by default."),
                Parameter.Named("seed", ParameterType.Count, "Of the random numbers; 1 by default."),
            ],
            call => new Uncertainty(call).Run()
        )
        {
            IsJob = true,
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
        var (outer, solved) = (evaluator.Systems.OnSolved, new List<SolvedMeasure>());
        evaluator.Systems.OnSolved = outer + solved.Add;
        // As if under a 'with', so that the trace holds the params of the items in variables too.
        var first = evaluator.Traced(() => evaluator.With([], () => call.Formula("expression")));
        evaluator.Note(first.Trace);
        var point = Figure(first.Value);
        evaluator.Systems.OnSolved = null;
        try
        {
            if (point is null)
                return Unknown.Value;
            var drawn = Uncertain(first.Trace.Params);
            if (!evaluator.MaySolve())
                return RecordValue.Of(FieldNames, [.. FieldNames.Select(_ => Quantity.Pending(point.Dimension))]);
            evaluator.Note(
                new Trace(
                    drawn.Aggregate(System.Numerics.BigInteger.Zero, (bits, param) => bits | param.Bit),
                    Methods.LatinHypercube,
                    Mode.Solve
                )
            );
            return Sample(
                drawn,
                point,
                solved is [var only] && only.Result.Value == point
                    ? TreeSampler.For(only, call.Syntax("expression"), drawn)
                    : null
            );
        }
        finally
        {
            evaluator.Systems.OnSolved = outer;
        }
    }

    private Quantity? Figure(Value value) =>
        value as Quantity
        ?? (
            value is Unknown
                ? null
                : throw new ModelException(
                    DiagnosticKind.WrongKind,
                    $"'uncertainty' needs a quantity, but this is {value.Kind}",
                    "give it one number",
                    call.Place("expression")
                )
        );

    /// <summary>The params that still have their laws and that the expression can come to, each after those that its law uses.</summary>
    private List<DeclarationSymbol> Uncertain(System.Numerics.BigInteger read)
    {
        var model = evaluator.Model;
        var named = model
            .Named(call.Place("expression"))
            .Concat(model.OfKind(DeclarationKind.Maintenance))
            .Concat(model.OfKind(DeclarationKind.Ccf));
        var reached = Dependencies.Reach(
            named.Concat(model.OfKind(DeclarationKind.Param).Where(param => !(param.Bit & read).IsZero)),
            symbol => !evaluator.Environment.Replaces(symbol)
        );
        WarnOfFrozen(reached);
        List<DeclarationSymbol> drawn =
        [
            .. reached
                .Where(symbol => symbol.Syntax.Distribution is not null && !evaluator.Environment.Replaces(symbol))
                .OrderBy(symbol => Dependencies.Reach([symbol]).Count)
                .ThenBy(symbol => symbol.Order),
        ];
        if (
            drawn.Count == 0
            && !model.Declarations.Any(symbol => symbol.Syntax.Distribution is not null && reached.Contains(symbol))
        )
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "expression",
                "this uses no param that has a law, so it does not vary",
                "give one a law, as in 'param q = 1e-3 ~ lognormal(median: 1e-3, error_factor: 3)', and name it here, not through an argument"
            );
        }
        else if (drawn.Count == 0)
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "expression",
                "every param here that has a law is replaced, which removes its law, so the result has no spread",
                "to move a law, write it in terms of another param, such as its median, and replace that one"
            );
        }
        return drawn;
    }

    /// <summary>A number that was worked out from an uncertain param before the sampling began does not vary with it.</summary>
    private void WarnOfFrozen(HashSet<DeclarationSymbol> reached)
    {
        var model = evaluator.Model;
        var frozen = reached.Aggregate(System.Numerics.BigInteger.Zero, (bits, symbol) =>
            bits | evaluator.Environment.FrozenInto(symbol)
        );
        bool ReadsArgument() =>
            model.Symbols.Any(entry =>
                entry.Value is LocalSymbol variable
                && call.Place("expression").Contains(entry.Key.At)
                && Scope.Find(call.Scope, variable) is Quantity or DistributionValue
            );
        var passed =
            evaluator.Frame.Call is { } outer && ReadsArgument()
                ? Dependencies.Reach(outer.Arguments.SelectMany(argument => model.Named(argument.At)), symbol =>
                    symbol.Kind is DeclarationKind.Param or DeclarationKind.Let or DeclarationKind.Report
                )
                : [];
        if (
            model
                .OfKind(DeclarationKind.Param)
                .FirstOrDefault(param =>
                    param.Syntax.Distribution is not null && (passed.Contains(param) || !(frozen & param.Bit).IsZero)
                ) is
            { } stale
        )
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "expression",
                $"an argument or a replacement here was worked out from the point value of '{stale.Name}', and does not vary with its draws",
                $"name '{stale.Name}' inside 'uncertainty', or replace a factor that multiplies it"
            );
        }
    }

    private Value Sample(List<DeclarationSymbol> drawn, Quantity point, TreeSampler? tree)
    {
        var axes = drawn.ConvertAll(param => new LatinHypercube((long)call.Number("seed", 1), param.Name, samples));
        var laws = drawn.ConvertAll(param =>
            Dependencies.Reach(param.Uses).Overlaps(drawn)
                ? null
                : evaluator.Expressions.Evaluate(param.Syntax.Distribution!, null) as DistributionValue
        );
        var (steps, hasFailed) = (evaluator.Frame.Steps, false);
        Quantity? Evaluate(long sample)
        {
            evaluator.Frame.Steps = steps;
            var draws = new (DeclarationSymbol Param, Value Value)[drawn.Count];
            for (int i = 0; i < draws.Length; i++)
            {
                if ((laws[i] ?? LawGiven(drawn[i], draws[..i])) is not { } law)
                    return null;
                draws[i] = (drawn[i], new Quantity(law.Distribution.Quantile(axes[i].At(sample)), law.Dimension));
            }
            return tree?.Evaluate(draws) is { } quick
                ? Quantity.Plain(quick)
                : Figure(evaluator.With(draws, () => call.Formula("expression")));
        }

        // A block is its results, and then the sum of their errors.
        double[] Block(long first, long count)
        {
            var figures = new double[count + 1];
            if (
                !hasFailed
                && laws.TrueForAll(law => law is { Dimension.IsPlain: true })
                && tree?.EvaluateDirectly(first, figures.AsSpan(..^1), (draw, sample) =>
                    laws[draw]!.Distribution.Quantile(axes[draw].At(sample))
                ) == true
            )
                return figures;
            for (int index = 0; index < count && !hasFailed; index++)
            {
                Work.Check();
                if (Evaluate(first + index) is { } result)
                    (figures[index], figures[^1]) = (result.Number, figures[^1] + result.Error);
                else
                    hasFailed = true;
            }
            return figures;
        }

        var found = blocks.Run(0, samples, 1, () => Block, isParallel: false).ToList();
        double[] results = [.. found.SelectMany(block => block[..^1])];
        // A shard has only its own blocks.
        if (hasFailed || results.Length < samples)
            return Unknown.Value;
        double[] kept = results[..Math.Min(samples, MostKept)];
        var summary = Summary(results, point.Dimension, found.Sum(block => block[^1]) / samples);
        evaluator.OnSampled?.Invoke(
            new Spread(
                call.Place("expression"),
                samples,
                summary,
                kept,
                [.. drawn.Select(param => param.Name).Zip(axes)]
            )
        );
        return summary;
    }

    private DistributionValue? LawGiven(DeclarationSymbol param, (DeclarationSymbol, Value)[] earlier) =>
        evaluator.With(earlier, () => evaluator.Expressions.Evaluate(param.Syntax.Distribution!, null))
        as DistributionValue;

    /// <summary>The intervals are those of independent samples, which a Latin hypercube only betters.</summary>
    private RecordValue Summary(double[] results, Dimension dimension, double innerError)
    {
        double mean = ListFunctions.Sum(results) / samples,
            deviation = Math.Sqrt(results.Sum(result => (result - mean) * (result - mean)) / (samples - 1));
        if (double.IsNaN(mean))
            throw new ModelException(
                DiagnosticKind.Undefined,
                "the samples have no mean, because some are infinite either way",
                "narrow the laws of the params"
            );
        Array.Sort(results);
        double At(double share) =>
            Math.Clamp(share * samples - 0.5, 0, samples - 1) is var place
            && results[(int)place] is var below
            && results[(int)Math.Ceiling(place)] is var above
            && below != above
                ? below + (above - below) * (place - (int)place)
                : below;
        Quantity Percentile(double share) =>
            1.96 * Math.Sqrt(share * (1 - share) / samples) is var reach
            && At(share + reach) - At(share - reach) is var width
                ? Quantity.Of(
                    At(share),
                    dimension,
                    (double.IsNaN(width) ? 0 : width / 2) + innerError,
                    IntervalKind.Confidence
                )
                : null!;
        return RecordValue.Of(
            FieldNames,
            [
                Quantity.Of(
                    mean,
                    dimension,
                    (double.IsFinite(deviation) ? 1.96 * deviation / Math.Sqrt(samples) : 0) + innerError,
                    IntervalKind.Confidence
                ),
                Percentile(0.05),
                Percentile(0.5),
                Percentile(0.95),
            ]
        );
    }
}
