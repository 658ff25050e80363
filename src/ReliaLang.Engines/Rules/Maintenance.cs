using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

internal enum Effect
{
    /// <summary>Clears every fault and resets the age.</summary>
    Renew,

    /// <summary>Clears every fault and keeps the age.</summary>
    Restore,

    /// <summary>Reveals hidden faults.</summary>
    Test,
}

/// <summary>Periodic work on some components. Plans that fall on one date may be applied in any order.</summary>
/// <param name="Coverage">The share of hidden failures that it finds; 1 for all but a test.</param>
internal sealed record Maintenance(Timing Dates, Effect Effect, double Coverage) : Rule
{
    public override Timing? Timing => Dates;

    public override bool IsOrdinary => true;

    public override Footprint FootprintIn(Plant plant, PlacedRule placed) =>
        new(placed.Over)
        {
            Ties = false,
            TreatsItemsAlike = true,
            MayReact = false,
            MayHoldBack = [],
        };

    public override void Amend(ItemTerms terms)
    {
        if (Coverage > 0)
            terms.Coverages.Add(Coverage);
        terms.IsRenewed = Effect == Effect.Renew;
    }

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        new Runner(this, [.. placed.Lumps], dynamics.State);

    public override bool Describe(ModuleRule placed, WorstCase worst)
    {
        foreach (int lump in placed.Lumps)
        {
            worst.CoverageAtDates[lump] = Math.Max(worst.CoverageAtDates[lump], Coverage);
            worst.IsRestoredAtDates[lump] |= ClearsFaultsOf(worst.Module.Lumps[lump].Behaviour);
        }
        return true;
    }

    private bool ClearsFaultsOf(Behaviour item) =>
        Effect switch
        {
            Effect.Renew or Effect.Restore => true,
            Effect.Test => item.Repair is null,
        };

    private sealed class Runner(Maintenance plan, int[] lumps, ModuleState state) : RuleRunner
    {
        public override int[] Reads => [];

        public override void TakeEffect()
        {
            foreach (int lump in lumps)
            {
                var group = state.Lumps[lump];
                if (group.Chain is { } machine)
                {
                    if (plan.Effect != Effect.Test)
                        state.Vector.Set(group.RevealedField, machine.Start);
                    continue;
                }

                state.Reveal(lump, plan.Coverage);
                if (plan.ClearsFaultsOf(group.Behaviour))
                    state.ClearFault(lump);
            }
        }
    }
}
