using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Tells without exploring that a chain is too large, where that is plain, since exploring takes seconds.
/// </summary>
internal static class StateCount
{
    /// <summary>
    /// A number of states that the chain cannot exceed: every way to share each group's items among its fields.
    /// </summary>
    public static double AtMost(Module module)
    {
        double states = 1;
        foreach (var lump in module.Lumps)
        {
            int failures = lump.FailureFields;
            states *= lump.Chain?.Down.Count ?? Precise.Binomial(lump.Count + failures, failures);
            states *= Math.Pow(lump.Count + 1, lump.FieldCount - failures);
        }

        foreach (int limit in module.Rules.SelectMany(placed => placed.Rule.CounterLimits))
            states *= limit + 1;
        return states;
    }

    /// <summary>
    /// A number of states that the chain certainly has. Items that fail freely can fail in any combination; in a first
    /// passage, that counts as long as the output stays up.
    /// </summary>
    public static double AtLeast(Module module, bool isFirstPassage)
    {
        bool isOutputPredictable =
            module.Gates.All(gate => gate.Logic.IsCoherent)
            && module.Lumps.All(lump => lump.Chain is null && lump.Behaviour.Probability < 1)
            && WorstCase.Of(module)?.FollowUps.TrueForAll(followUp => followUp.Chance < 1) == true;
        if (module.Forgets || (isFirstPassage && !isOutputPredictable))
            return 1;

        var sortedFields = module
            .Symmetries.SelectMany(symmetry => symmetry.SubBlocks)
            .SelectMany(fields => fields)
            .ToHashSet();
        var signals = new Signals(module);
        double states = 1;
        for (int index = 0; index < module.Lumps.Count && states <= Limits.States; index++)
        {
            var lump = module.Lumps[index];
            bool failsAlone =
                lump.FailsFreely && lump.Behaviour.Probability == 0 && lump.Behaviour.Rate * lump.OwnShare > 0;
            if (!failsAlone || sortedFields.Contains(lump.RevealedField))
                continue;
            if (isFirstPassage && !StaysUpWithout(module, signals, index))
                continue;
            states *= lump.Count + 1;
        }
        return states;
    }

    /// <summary>Takes a lumped group down beside those that are already, unless that takes the output down.</summary>
    private static bool StaysUpWithout(Module module, Signals signals, int lump)
    {
        signals.Set(lump, module.Lumps[lump].Count);
        signals.UpdateGates();
        if (!signals.IsDown(module.Outputs[0]))
            return true;
        signals.Set(lump, 0);
        return false;
    }
}
