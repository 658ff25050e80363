using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The common-cause models of NUREG/CR-5485, and the way from event records to their parameters.</summary>
internal static class CcfFunctions
{
    private const double SumTolerance = 1e-6;
    private const int MostMembers = 1000;

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "beta_factor",
                "A share b of a member's failures takes all the members.",
                [
                    new("b", ParameterType.Probability, "The share."),
                    Parameter.Named(
                        "detected",
                        ParameterType.Probability,
                        "The share for revealed failures, if it differs: β_D of IEC 61508."
                    ),
                ],
                BetaFactor
            )
            {
                WhenPending = _ => Pending.CcfModel,
            },
            new(
                "mgl",
                "Multiple Greek letters: each is the probability that a failure which takes some "
                    + "members takes at least one more.",
                [
                    new(
                        "letters",
                        ParameterType.Probabilities,
                        "Beta, gamma and so on: one fewer than there are members."
                    ),
                ],
                MultipleGreekLetters
            )
            {
                WhenPending = _ => Pending.CcfModel,
            },
            new(
                "alpha_factor",
                "Each alpha is the share of all events that fail exactly that many members.",
                [
                    new("alphas", ParameterType.Probabilities, "One for each size, from 1. They sum to 1."),
                    new(
                        "testing",
                        ParameterType.Word("staggered", "together"),
                        "How the members were tested when the alphas were measured."
                    ),
                ],
                AlphaFactor
            )
            {
                WhenPending = _ => Pending.CcfModel,
            },
            new(
                "basic_parameter",
                "The share of the event for one given set of members, for each size of set.",
                [new("shares", ParameterType.Probabilities, "One for each size, from 1.")],
                call => Model(call, (size, members) => Counted(call, "shares", members, members)[size - 1])
            )
            {
                WhenPending = _ => Pending.CcfModel,
            },
            new(
                "phi_factor",
                "The model of the Open-PSA format in which each event of size k is in proportion to the k-th phi. "
                    + "The member's own figure is its total.",
                [new("phis", ParameterType.Probabilities, "One for each size, from 1. They sum to 1.")],
                PhiFactor
            )
            {
                WhenPending = _ => Pending.CcfModel,
            },
            new(
                "bfr",
                "Binomial failure rate: shocks hit each member by chance, and lethal shocks hit all.",
                [
                    new("shock", ParameterType.FromZero, "Shocks, as a multiple of a member's rate or probability."),
                    new("hit", ParameterType.Probability, "The probability that a shock fails a member."),
                    Parameter.Optional(
                        "lethal",
                        ParameterType.FromZero,
                        "Lethal shocks, as such a multiple; 0 by default."
                    ),
                ],
                BinomialFailureRate
            )
            {
                WhenPending = _ => Pending.CcfModel,
            },
            new(
                "ccf_share",
                "The size of the event for one given set of k members, over a member's whole rate or probability.",
                [
                    new("group", ParameterType.Of<CcfValue>("a common-cause group"), "The group."),
                    new("k", ParameterType.PositiveCount, "The size of the set."),
                ],
                Share
            )
            {
                WhenPending = _ => Pending.Number,
            },
            new(
                "impact_vector",
                "The weights of 0, 1, … m failures for one recorded event.",
                [
                    new(
                        "degradation",
                        ParameterType.Probabilities,
                        "For each member, the probability that it had failed."
                    ),
                    Parameter.Optional(
                        "timing",
                        ParameterType.Probability,
                        "The probability that the failures were close enough in time; 1 by default."
                    ),
                    Parameter.Optional(
                        "shared_cause",
                        ParameterType.Probability,
                        "The probability that they had one cause; 1 by default."
                    ),
                ],
                ImpactVector
            )
            {
                WhenPending = _ => Pending.ListOf(Pending.Number),
            },
            new(
                "alpha_estimate",
                "The m alpha factors of a sum of impact vectors.",
                [
                    new(
                        "vector",
                        ParameterType.FromZero.Listed("a list of weights"),
                        "The weights of 0, 1, … m failures."
                    ),
                ],
                AlphaEstimate
            )
            {
                WhenPending = _ => Pending.ListOf(Pending.Number),
            },
        ];

    private static CcfModelValue Model(Arguments call, Func<int, int, double> share) =>
        new(
            Wording.Short(call.At.Text),
            members => [.. Enumerable.Range(1, members).Select(size => share(size, members))],
            call.Text("testing") == "staggered"
        );

    private static double[] Counted(Arguments call, string name, int wanted, int members)
    {
        double[] values = call.Numbers(name);
        if (values.Length == wanted)
            return values;
        throw new ModelException(
            DiagnosticKind.BadGroup,
            $"a group of {members} needs {Wording.Count(wanted, "value")} in '{call.Name}', but it has {values.Length}",
            wanted == members
                ? "give one for each number of failed members, from 1"
                : "give beta, gamma and so on: one fewer than there are members"
        );
    }

    private static double[] SummingToOne(Arguments call, string name, string letter)
    {
        double[] factors = call.Numbers(name);
        if (Math.Abs(factors.Sum() - 1) <= SumTolerance)
            return factors;
        throw new ModelException(
            DiagnosticKind.BadGroup,
            $"{letter} factors must sum to 1, but these sum to {Wording.Number(factors.Sum(), 8)}",
            "correct them; if they are only rounded, divide the list by its sum",
            call.Place(name)
        );
    }

    private static CcfModelValue BetaFactor(Arguments call)
    {
        CcfModelValue ModelOf(double beta) => Model(call, (size, members) => size switch
                {
                    1 => 1 - beta,
                    _ when size == members => beta,
                    _ => 0,
                });

        var hidden = ModelOf(call.Number("b"));
        return call.Has("detected")
            ? new CcfModelValue($"{hidden}", hidden.Shares) { OfRevealed = ModelOf(call.Number("detected")) }
            : hidden;
    }

    private static CcfModelValue MultipleGreekLetters(Arguments call)
    {
        double ShareOf(int size, int members)
        {
            double[] letters = Counted(call, "letters", members - 1, members);
            double reachesSize = letters.Take(size - 1).Aggregate(1.0, (product, letter) => product * letter);
            double stopsThere = size < members ? 1 - letters[size - 1] : 1;
            return reachesSize * stopsThere / Precise.Binomial(members - 1, size - 1);
        }

        return Model(call, ShareOf);
    }

    private static CcfModelValue PhiFactor(Arguments call)
    {
        double[] phis = SummingToOne(call, "phis", "phi");
        double total = phis.Select((phi, index) => phi * Precise.Binomial(phis.Length - 1, index)).Sum();
        return Model(call, (size, members) => Counted(call, "phis", members, members)[size - 1] / total);
    }

    private static CcfModelValue AlphaFactor(Arguments call)
    {
        double[] alphas = SummingToOne(call, "alphas", "alpha");
        double weighted = alphas.Select((alpha, index) => alpha * (index + 1)).Sum();
        bool isStaggered = call.Text("testing") == "staggered";
        double ShareOf(int size, int members)
        {
            double alpha = Counted(call, "alphas", members, members)[size - 1];
            double scale = isStaggered ? 1 : size / weighted;
            return alpha * scale / Precise.Binomial(members - 1, size - 1);
        }

        return Model(call, ShareOf);
    }

    private static CcfModelValue BinomialFailureRate(Arguments call)
    {
        double shock = call.Number("shock");
        double hit = call.Number("hit");
        double lethal = call.Number("lethal", 0);
        double ShareOf(int size, int members)
        {
            if (size == 1)
            {
                double hitsAnother = Precise.OneMinusExp((members - 1) * Precise.MinusLogComplement(hit));
                return 1 - lethal - shock * hit * hitsAnother;
            }
            double hitsJustThese = shock * Math.Pow(hit, size) * Math.Pow(1 - hit, members - size);
            return size == members ? hitsJustThese + lethal : hitsJustThese;
        }

        return Model(call, ShareOf);
    }

    private static Quantity Share(Arguments call)
    {
        double[] shares = call.Get<CcfValue>("group").Shares;
        int size = call.Whole("k");
        if (size <= shares.Length)
            return Quantity.Plain(shares[size - 1]);
        throw call.Wrong(
            "k",
            $"the group has {shares.Length} members, so it has no set of {call["k"]}",
            $"k runs from 1 to {shares.Length}"
        );
    }

    private static NumberList ImpactVector(Arguments call)
    {
        double[] degradation = call.Numbers("degradation");
        if (degradation.Length is 0 or > MostMembers)
        {
            throw call.Wrong(
                "degradation",
                "an event record has from 1 to 1,000 members",
                "give one degradation for each member of the group"
            );
        }

        // If the failures belong together, their number is the sum of one draw for each member.
        double together = call.Number("timing", 1) * call.Number("shared_cause", 1);
        var weights = new double[degradation.Length + 1];
        weights[0] = together;
        foreach (double p in degradation)
        {
            for (int failed = degradation.Length; failed > 0; failed--)
                weights[failed] = weights[failed] * (1 - p) + weights[failed - 1] * p;
            weights[0] *= 1 - p;
        }

        // Otherwise each degraded member is an event of its own.
        foreach (double p in degradation.Where(p => p > 0))
        {
            weights[0] += (1 - together) * (1 - p);
            weights[1] += (1 - together) * p;
        }
        return new NumberList(weights, Dimension.None);
    }

    private static NumberList AlphaEstimate(Arguments call)
    {
        double[] events = [.. call.Numbers("vector").Skip(1)];
        double total = events.Sum();
        return total > 0
            ? new NumberList([.. events.Select(count => count / total)], Dimension.None)
            : throw call.Wrong(
                "vector",
                "the records hold no failure, so they give no alpha factors",
                "the first weight is for 0 failures; use generic factors until there is data"
            );
    }
}
