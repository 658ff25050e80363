using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Joins what was known before to what a plant has seen, by Bayes's rule.</summary>
internal static class PriorFunctions
{
    /// <summary>Evidence that the prior makes less likely than this, on one side, plainly conflicts with it.</summary>
    private const double Conflict = 0.005;

    /// <summary>A prior with more than this outside the possible values is worth a warning.</summary>
    private const double MostOutside = 1e-3;

    private static readonly ParameterType Counts = ParameterType.FromZero.Listed("a list of numbers");

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "posterior",
                "The distribution of a rate, or of a probability on demand, after some evidence.",
                [
                    new(
                        "prior",
                        ParameterType.Word(("a distribution", value => value is DistributionValue), ["jeffreys"]),
                        "What was known before. 'jeffreys' stands for nothing."
                    ),
                    new("events", ParameterType.FromZero, "How many failures there were."),
                    Parameter.Named("time", ParameterType.FiniteFromZero, "The total time in which they could happen."),
                    Parameter.Named("demands", ParameterType.FromZero, "Or the number of demands."),
                ],
                Posterior
            )
            {
                TakesPending = true,
            },
            new(
                "alpha_posterior",
                "The mean alpha factors after some events, under a Dirichlet prior.",
                [
                    new(
                        "prior",
                        Counts,
                        "Its parameters, which count as events that were seen before: for 1 member failed, for "
                            + "2, and so on."
                    ),
                    new("counts", Counts, "The events of each size."),
                ],
                AlphaPosterior
            )
            {
                WhenPending = _ => Pending.ListOf(Pending.Number),
            },
        ];

    private static DistributionValue Posterior(Arguments call)
    {
        string exposure = call.OneOf("time", "demands");
        var dimension = DimensionOf(call, exposure);
        if (call.IsPending)
            return Pending.Distribution(dimension);
        var evidence = new Evidence(call.Number("events"), call.Number(exposure), IsOnDemand: exposure == "demands");
        if (evidence.Events > Limits.CountedEvents)
            throw ModelException.PastLimit(
                "the number of events",
                Limits.CountedEvents,
                "divide the events by the time or the demands",
                call.Place("events")
            );
        if (evidence.IsOnDemand && evidence.Events > evidence.Exposure)
            throw call.Wrong(
                "events",
                "there are more failures than demands",
                "count the demands that failed among the demands"
            );
        if (evidence.Exposure == 0 && (evidence.Events > 0 || call["prior"] is TextValue))
            throw call.Wrong(
                exposure,
                $"'{exposure}' must be above 0",
                "give the total over all the units that were observed"
            );
        if (call["prior"] is not DistributionValue { Distribution: var prior })
            return new DistributionValue(evidence.Jeffreys, dimension);

        CheckRange(call, prior, evidence);
        if (evidence.Exposure > 0)
            WarnOfConflict(call, prior, evidence);
        var updated = evidence.Update(prior);
        if (updated is PosteriorDistribution)
            call.Evaluator.Note(Methods.Quadrature);
        return new DistributionValue(updated, dimension);
    }

    private static Dimension DimensionOf(Arguments call, string exposure)
    {
        var wanted = exposure == "time" ? call.SharedDimension("time").Inverse : Dimension.None;
        if (call["prior"] is not DistributionValue prior)
            return wanted;
        return prior.Dimension.Meet(wanted)
            ?? throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"the prior is a distribution of {prior.Dimension.Description}, but this evidence is about "
                    + $"{wanted.Description}",
                "give a rate's prior with 'time:', and a probability's with 'demands:'",
                call.Place("prior")
            );
    }

    private static void CheckRange(Arguments call, Distribution prior, Evidence evidence)
    {
        if (!double.IsFinite(prior.Quantile(0.5)))
            throw call.Wrong("prior", "this prior has no finite values", "write 'jeffreys' for no prior knowledge");
        if (prior is FixedDistribution && double.IsNegativeInfinity(evidence.LogLikelihood(prior.Mean)))
            throw new RefusalException(RefusalKind.EvidenceImpossible);
        double outside =
            (prior.Least < 0 ? prior.Cdf(0) : 0) + (prior.Greatest > evidence.Greatest ? 1 - prior.Cdf(1) : 0);
        if (outside > MostOutside && evidence.Exposure > 0)
            call.Warn(
                DiagnosticKind.DoubtfulData,
                "prior",
                $"{Wording.Number(100 * outside, 2)} % of the prior lies "
                    + $"{(evidence.IsOnDemand ? "outside 0 to 1" : "below 0")}, and is left out",
                "cut it off with 'truncated', if that is meant"
            );
    }

    private static void WarnOfConflict(Arguments call, Distribution prior, Evidence evidence)
    {
        var (soFew, soMany) = evidence.Surprise(prior);
        if (Math.Min(soFew, soMany) < Conflict)
            call.Evaluator.Report(
                DiagnosticKind.DoubtfulData,
                call.At,
                $"the prior and the evidence conflict: under the prior, so {(soFew < soMany ? "few" : "many")} "
                    + $"failures have a probability below {Wording.Number(100 * Conflict)} %",
                "check the units, and that both are about the same kind of item and failure; if so, widen the "
                    + "prior or use 'jeffreys'"
            );
    }

    private static Value AlphaPosterior(Arguments call)
    {
        double[] weights =
        [
            .. call.Numbers("prior")
                .Zip(Columns.NumbersBeside(call, "counts", "prior", 0), (prior, seen) => prior + seen),
        ];
        double total = weights.Sum();
        if (total == 0)
            throw call.Wrong("prior", "the prior and the counts are all 0", "give the prior some weight");
        return new NumberList([.. weights.Select(weight => weight / total)], Dimension.None);
    }
}
