using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>Draws the next failure of a module. Cause 0 is all the constant rates together, and each later one is the ageing of one item.</summary>
internal sealed class FailureSampler
{
    /// <summary>A balanced choice raises each outcome to this much of an even share.</summary>
    private const double EvenShare = 0.6;

    private readonly Module module;
    private readonly int[] ageing;
    private readonly double[] rates,
        hazards,
        exposures,
        before;
    private readonly (int[] Members, double[] Ways, double Rate)[] groups;
    private double constantRate;

    public FailureSampler(Module module)
    {
        this.module = module;
        ageing =
        [
            .. Enumerable.Range(0, module.Slots.Length).Where(slot => module.Slots[slot].Behaviour.Ageing is not null),
        ];
        groups =
        [
            .. module.Groups.Select(
                (shares, group) =>
                {
                    int[] members =
                    [
                        .. Enumerable.Range(0, module.Slots.Length).Where(slot => module.Slots[slot].Group == group),
                    ];
                    double[] ways =
                    [
                        .. shares.Select(
                            (share, size) =>
                                size == 0 || share == 0 ? 0 : share * Precise.Binomial(shares.Length, size + 1)
                        ),
                    ];
                    return (members, ways, module.Slots[members[0]].Behaviour.Rate * ways.Sum());
                }
            ),
        ];
        (rates, exposures, before) = (
            new double[module.Slots.Length + groups.Length],
            new double[ageing.Length + 1],
            new double[ageing.Length]
        );
        hazards = new double[rates.Length];
    }

    /// <summary>The items that are failed from the start. Unlikely ones are drawn more often, if that is allowed.</summary>
    public List<int> DrawDead(bool mayBias, ref RandomStream random, out double weight)
    {
        var (dead, least) = (new List<int>(), mayBias ? 0.5 / module.Slots.Length : 0);
        weight = 1;
        for (int index = 0; index < module.Slots.Length; index++)
        {
            var slot = module.Slots[index];
            if (
                slot.Behaviour.Probability * (slot.Group < 0 ? 1 : module.Groups[slot.Group][0])
                is not (> 0 and var chance)
            )
                continue;
            double drawn = Math.Max(chance, least);
            bool isDead = random.Next() < drawn;
            weight *= isDead ? chance / drawn : (1 - chance) / (1 - drawn);
            if (isDead)
                dead.Add(index);
        }
        for (int group = 0; group < groups.Length; group++)
        {
            double[] shares = module.Groups[group];
            for (
                int size = 2;
                size <= shares.Length
                    && module.Slots[groups[group].Members[0]].Behaviour.Probability is > 0 and var total;
                size++
            )
            {
                // Each event of one size is a Poisson process, as in the exact solver.
                double mean =
                    shares[size - 1] == 0
                        ? 0
                        : Math.Min(40, Precise.MinusLogComplement(shares[size - 1] * total))
                            * Precise.Binomial(shares.Length, size);
                double drawn = mean == 0 ? 0 : Math.Max(mean, least);
                weight *= Math.Exp(drawn - mean);
                for (double passed = -Math.Log(random.Next()); passed < drawn; passed -= Math.Log(random.Next()))
                {
                    dead.AddRange(Hit(group, size, ref random));
                    weight *= mean / drawn;
                }
            }
        }
        return dead;
    }

    /// <summary>The cumulative hazard of all causes over a time, with the state as it is.</summary>
    public double Exposure(SimulatedModule path, double span)
    {
        constantRate = 0;
        for (int index = 0; index < module.Slots.Length; index++)
        {
            var slot = module.Slots[index];
            constantRate += rates[index] =
                slot.Chain is { } chain ? chain.RateOutOf(path.ChainState(index))
                : path.IsUp(index)
                    ? path.State.Factor[index]
                        * slot.Behaviour.Rate
                        * (slot.Group < 0 ? 1 : module.Groups[slot.Group][0])
                : 0;
        }
        for (int group = 0; group < groups.Length; group++)
            constantRate += rates[module.Slots.Length + group] = groups[group].Rate;
        double total = exposures[0] = constantRate == 0 ? 0 : constantRate * span;
        for (int i = 0; i < ageing.Length; i++)
        {
            int slot = ageing[i];
            exposures[i + 1] = 0;
            if (!path.IsUp(slot) || path.State.Factor[slot] == 0)
                continue;
            var law = module.Slots[slot].Behaviour.Ageing!;
            before[i] = law.CumulativeHazard(path.Ages[slot]);
            total += exposures[i + 1] = double.IsPositiveInfinity(before[i] + span)
                ? double.PositiveInfinity
                : Math.Max(
                    0,
                    Scale(path, slot)
                        * (law.CumulativeHazard(path.Ages[slot] + path.AgeingSpeed(slot) * span) - before[i])
                );
        }
        return total;
    }

    /// <summary>The first failure in the span of the latest <see cref="Exposure"/>, given that there is one.</summary>
    public (int Cause, double After) Draw(SimulatedModule path, double total, double span, ref RandomStream random)
    {
        // With the exposures laid end to end, the first arrival picks the first cause in this order that strikes at all.
        // Later causes are then free to strike too, and perhaps sooner.
        var (first, level) = (
            (Cause: -1, After: span),
            Precise.MinusLogComplement(random.Next() * Precise.OneMinusExp(total))
        );
        int last = Array.FindLastIndex(exposures, exposure => exposure > 0);
        for (int cause = 0; cause <= last; cause++)
        {
            if (exposures[cause] == 0)
                continue;
            if (first.Cause >= 0)
                level = -Math.Log(random.Next());
            if (level > exposures[cause] && (first.Cause >= 0 || cause < last))
            {
                level -= exposures[cause];
                continue;
            }
            int slot = cause == 0 ? 0 : ageing[cause - 1];
            double after =
                cause == 0 ? level / constantRate
                : double.IsPositiveInfinity(before[cause - 1]) ? 0
                : (
                    module
                        .Slots[slot]
                        .Behaviour.Ageing!.InverseCumulativeHazard(before[cause - 1] + level / Scale(path, slot))
                    - path.Ages[slot]
                ) / path.AgeingSpeed(slot);
            if (first.Cause < 0 || after < first.After)
                first = (cause, Math.Clamp(after, 0, span));
        }
        return first;
    }

    /// <summary>Given its time, what fails is in proportion to the hazards then. So <paramref name="cause"/> is needed only where those are no numbers.</summary>
    /// <param name="balances">Whether unlikely outcomes are drawn more often, since the rarest may do the most harm.</param>
    /// <returns>The true chance of what struck.</returns>
    public double Strike(SimulatedModule path, int cause, bool balances, ref RandomStream random)
    {
        var (weighted, chance) = (balances ? path : null, 1.0);
        int index =
            FindHazards(path, cause) ? Pick(hazards, weighted, ref chance, ref random)
            : cause > 0 ? ageing[cause - 1]
            : Pick(rates, weighted, ref chance, ref random);
        double luck = random.Next();
        if (index >= module.Slots.Length)
        {
            int group = index - module.Slots.Length;
            foreach (
                int member in Hit(group, Pick(groups[group].Ways, weighted, ref chance, ref random) + 1, ref random)
            )
            {
                if (path.IsUp(member) && !path.State.IsStopped[member])
                    path.Fail(member, luck);
            }
        }
        else if (module.Slots[index].Chain is { } chain)
        {
            var moves = chain.From(path.ChainState(index)).ToArray();
            path.Move(index, moves[Pick([.. moves.Select(move => move.Rate)], weighted, ref chance, ref random)].To);
        }
        else
        {
            if (module.Slots[index].Behaviour.Detected is > 0.9 and < 1 and var detected)
                luck =
                    Pick([detected, 1 - detected], weighted, ref chance, ref random) == 0
                        ? 0
                        : detected + luck * (1 - detected);
            path.Fail(index, luck);
        }
        return chance * path.CallSpares(ref random);
    }

    private bool FindHazards(SimulatedModule path, int cause)
    {
        if (ageing.Length == 0)
            return false;
        rates.CopyTo(hazards, 0);
        for (int i = 0; i < ageing.Length; i++)
        {
            int slot = ageing[i];
            double wear =
                exposures[i + 1] == 0
                    ? 0
                    : Scale(path, slot)
                        * path.AgeingSpeed(slot)
                        * module.Slots[slot].Behaviour.Ageing!.Hazard(path.Ages[slot]);
            if (!double.IsFinite(wear) || (wear == 0 && cause == i + 1))
                return false;
            hazards[slot] += wear;
        }
        return true;
    }

    /// <param name="weighted">If given, the unlikely choices are drawn more often, and its weight makes up for that.</param>
    private static int Pick(
        ReadOnlySpan<double> weights,
        SimulatedModule? weighted,
        ref double chance,
        ref RandomStream random
    )
    {
        var (total, raised, picked) = (0.0, 0.0, 0);
        foreach (double weight in weights)
            total += weight;
        double least = weighted is null ? 0 : EvenShare * total / (weights.Length - weights.Count(0.0));
        foreach (double weight in weights)
            raised += weight > 0 ? Math.Max(weight, least) : 0;
        double left = random.Next() * raised;
        for (int i = 0; i < weights.Length && left >= 0; i++)
        {
            if (weights[i] > 0)
                (picked, left) = (i, left - Math.Max(weights[i], least));
        }
        if (weighted is not null && total > 0)
            weighted.Weight *= weights[picked] / Math.Max(weights[picked], least) * (raised / total);
        chance *= total > 0 ? weights[picked] / total : 1;
        return picked;
    }

    /// <summary>A spare's factor slows the clock of an item that ages only while it runs, and scales the hazard of any other.</summary>
    private double Scale(SimulatedModule path, int slot) =>
        module.Slots[slot].Behaviour.AgesOnlyRunning ? 1 : path.State.Factor[slot];

    /// <summary>A random set of a group's members, less those outside the module.</summary>
    private List<int> Hit(int group, int size, ref RandomStream random)
    {
        var (members, ways, _) = groups[group];
        var hit = new List<int>();
        for (int place = 0; place < members.Length; place++)
        {
            if (random.Next() * (ways.Length - place) < size - hit.Count)
                hit.Add(members[place]);
        }
        return hit;
    }
}
