using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Distributions from the lives of units, and what follows from them.</summary>
internal static class FitFunctions
{
    /// <summary>Bounds wider than this factor say too little to rest a decision on.</summary>
    private const double WidestUsefulBounds = 1e3;

    private static readonly Parameter Subject = new(
        "fit",
        ParameterType.OneOfKinds("a fit", value =>
            DistributionOf(value) is { Source: not null } or { IsPending: true }
        ),
        "What one of the fits gives. Its 'confidence:' and 'sides:' apply, unless others are given."
    );

    public static IEnumerable<Builtin> All() =>
        [
            Declare("fit_weibull", ["shape", "scale"], LifeFamily.Weibull),
            Declare("fit_exponential", ["rate", "mean"], LifeFamily.Exponential),
            Declare("fit_lognormal", ["median", "sigma"], LifeFamily.Lognormal),
            new(
                "b_life",
                "The age by which a share has failed: value, lower and upper.",
                [
                    Subject,
                    new("p", ParameterType.Confidence.OrList("a probability, or a list"), "The share, such as 10 %."),
                    .. Confidence.Parameters,
                ],
                call => AtEach(call, "p", DistributionOf(call["fit"])!.Dimension, BLife)
            )
            {
                TakesPending = true,
            },
            new(
                "survival",
                "The share that is still working at an age: value, lower and upper.",
                [
                    Subject,
                    new("at", ParameterType.FiniteFromZero.OrList("an age, or a list"), "The age."),
                    .. Confidence.Parameters,
                ],
                Survival
            )
            {
                TakesPending = true,
            },
            new(
                "kaplan_meier",
                "The share that survives each time of failure, with no distribution assumed: a table of time, value, "
                    + "lower and upper.",
                [.. LifeData.Parameters, .. Confidence.Parameters],
                SurvivalTable
            )
            {
                WhenPending = call =>
                    TableValue.Open(
                        ("time", Quantity.Pending(call.SharedDimension("times", "entry"))),
                        ("value", Pending.Number),
                        ("lower", Pending.Number),
                        ("upper", Pending.Number)
                    ),
            },
        ];

    /// <summary>That of a fit, or the value itself; null if it is neither.</summary>
    public static DistributionValue? DistributionOf(Value value) =>
        (value is RecordValue fit && fit.Names.Contains("law") ? fit["law"] : value) as DistributionValue;

    private static Builtin Declare(string name, string[] estimates, LifeFamily family) =>
        new(
            name,
            $"A maximum-likelihood fit: {string.Join(" and ", estimates)}, each with _lower and _upper; "
                + "log_likelihood, aic, and the distribution. An accelerated test adds the coefficient.",
            [.. LifeData.Parameters, LifeData.After, .. StressModel.Parameters, .. Confidence.Parameters],
            call => Fitted(call, estimates, family)
        )
        {
            WhenPending = call => PendingFit(call, estimates),
        };

    /// <param name="data">The dimension of the times.</param>
    private static Dimension DimensionOf(string estimate, Dimension data) =>
        estimate switch
        {
            "shape" or "sigma" => Dimension.None,
            "rate" => data.Inverse,
            "mean" or "median" or "scale" => data,
            _ => throw new ArgumentOutOfRangeException(nameof(estimate)),
        };

    /// <summary>With the standard error of its logarithm.</summary>
    private static (double Value, double LogError) EstimateOf(string estimate, Fit fit) =>
        estimate switch
        {
            "shape" => (1 / fit.Spread, Math.Sqrt(fit.Covariance[1, 1])),
            "sigma" => (fit.Spread, Math.Sqrt(fit.Covariance[1, 1])),
            "rate" => (Math.Exp(-fit.Location), fit.LogError(0)),
            "mean" or "median" or "scale" => (Math.Exp(fit.Location), fit.LogError(0)),
            _ => throw new ArgumentOutOfRangeException(nameof(estimate)),
        };

    private static RecordValue PendingFit(Arguments call, string[] estimates)
    {
        var dimension = call.SharedDimension("times", "entry");
        return RecordValue.Of([
            .. estimates.SelectMany(estimate => Confidence.PendingFields(estimate, DimensionOf(estimate, dimension))),
            .. StressModel.SlopeDimension(call) is { } ofSlope ? Confidence.PendingFields("coefficient", ofSlope) : [],
            ("log_likelihood", Pending.Number),
            ("aic", Pending.Number),
            ("law", Pending.Distribution(dimension)),
        ]);
    }

    /// <summary>The bounds are Wald's, on the logarithm of each parameter that is positive.</summary>
    private static RecordValue Fitted(Arguments call, string[] estimates, LifeFamily family)
    {
        var dimension = call.SharedDimension("times", "entry");
        var confidence = Confidence.Of(call);
        var ofSlope = StressModel.SlopeDimension(call);
        var stress = ofSlope is null ? null : StressModel.Of(call);
        var lives = LifeData.Of(call);
        var fit = FitNamingCells(call, family, stress?.Applied(lives) ?? lives, hasStress: stress is not null);

        List<(string, Value)> fields = [];
        foreach (string estimate in estimates)
        {
            var (value, logError) = EstimateOf(estimate, fit);
            double factor = Math.Exp(confidence.Score * logError);
            if (estimate != "mean")
                CheckBounds(call, estimate, value, factor);
            fields.AddRange(
                Confidence.Fields(estimate, value, value / factor, value * factor, DimensionOf(estimate, dimension))
            );
        }
        double margin = confidence.Score * Math.Sqrt(fit.Covariance[2, 2]);
        if (ofSlope is not null)
            fields.AddRange(
                Confidence.Fields("coefficient", fit.Slope, fit.Slope - margin, fit.Slope + margin, ofSlope)
            );
        return RecordValue.Of([
            .. fields,
            ("log_likelihood", Quantity.Plain(fit.LogLikelihood)),
            ("aic", Quantity.Plain(2 * fit.Parameters - 2 * fit.LogLikelihood)),
            (
                "law",
                new DistributionValue(fit.Distribution, dimension)
                {
                    Source = new FitSource(
                        fit,
                        confidence,
                        stress is null ? null : new TestStresses(stress.Use, stress.Stresses)
                    ),
                }
            ),
        ]);
    }

    private static Fit FitNamingCells(Arguments call, LifeFamily family, Life[] lives, bool hasStress)
    {
        try
        {
            return LifeFits.Of(family, lives, hasStress);
        }
        catch (RefusalException refused) when (refused.Refusal.Kind == RefusalKind.FailureAtTimeZero)
        {
            int first = Array.FindIndex(lives, life => life is { Failed: true, Time: 0, Count: > 0 });
            throw CellOrigin.Blame(refused.AsMistake()!, call.Get<ListValue>("times")[first]);
        }
    }

    private static void CheckBounds(Arguments call, string parameter, double value, double factor)
    {
        if (!(value / factor > 0 && double.IsFinite(value * factor)))
            throw new ModelException(
                DiagnosticKind.Unsolvable,
                $"the data say almost nothing about the {parameter}: its bounds are beyond all numbers",
                "use 'fit_exponential' or 'rate_estimate', or gather more failures"
            );
        if (factor > WidestUsefulBounds)
            call.Evaluator.Report(
                DiagnosticKind.DoubtfulData,
                call.At,
                $"the data fix the {parameter} only within a factor of {Wording.Number(factor, 2)}",
                "do not base a decision on this fit; gather more failures"
            );
    }

    /// <param name="figure">From the fit, a place and the normal quantile of a bound, which is 0 for the value.</param>
    private static Value AtEach(
        Arguments call,
        string places,
        Dimension dimension,
        Func<Fit, double, double, double> figure
    )
    {
        var source = call.IsPending ? null : DistributionOf(call["fit"])!.Source;
        double score = source is null ? 0 : Confidence.Of(call, source.Confidence).Score;
        Value At(Value place)
        {
            if (place is ListValue list)
                return list.Map(At);
            Quantity Bound(int side) =>
                new(
                    source is null ? double.NaN : figure(source.Fit, ((Quantity)place).Number, side * score),
                    dimension
                );
            return RecordValue.Of(("value", Bound(0)), ("lower", Bound(-1)), ("upper", Bound(1)));
        }
        return At(call[places]);
    }

    private static double BLife(Fit fit, double failed, double bound)
    {
        double score = fit.ScoreOf(failed);
        return Math.Exp(fit.Location + fit.Spread * score + bound * fit.LogError(score));
    }

    private static Value Survival(Arguments call)
    {
        Arithmetic.Common(DistributionOf(call["fit"])!.Dimension, call.SharedDimension("at"), "compare");
        static double SurvivalAt(Fit fit, double age, double bound)
        {
            double score = (Math.Log(age) - fit.Location) / fit.Spread;
            return age == 0 ? 1 : fit.SurvivalAt(score - bound * fit.LogError(score) / fit.Spread);
        }
        return AtEach(call, "at", Dimension.None, SurvivalAt);
    }

    private static Value SurvivalTable(Arguments call)
    {
        var dimension = call.SharedDimension("times", "entry");
        var confidence = Confidence.Of(call);
        var lives = LifeData.Of(call);
        var steps = KaplanMeier.Steps(lives);
        if (steps.Exists(step => step.Before == 0))
            throw call.Wrong(
                "entry",
                "all the units under observation failed before later ones entered, so the data alone give no estimate",
                "leave out the earliest units, or fit a distribution"
            );
        double firstEntry = lives.Where(life => life.Count > 0).Select(life => life.Entry).DefaultIfEmpty().Min();
        if (firstEntry > 0)
            call.Warn(
                DiagnosticKind.DoubtfulData,
                "entry",
                $"no unit was observed before {new Quantity(firstEntry, dimension)}, so these are shares of those "
                    + "that reach that age",
                "fit a distribution for the survival from new"
            );
        var bounds = KaplanMeier.Bounds(steps, confidence.Score);
        var table = TableValue.Of(
            ("time", new NumberList([.. steps.Select(step => step.Time)], dimension)),
            ("value", new NumberList([.. steps.Select(step => step.Surviving)], Dimension.None)),
            ("lower", new NumberList([.. bounds.Select(bound => bound.Lower)], Dimension.None)),
            ("upper", new NumberList([.. bounds.Select(bound => bound.Upper)], Dimension.None))
        );
        return table.With(new SurvivalData(lives, confidence, dimension));
    }
}
