using ReliaLang.Engines.Gates;

namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// Merges the states of a module in which nothing is ever restored. What can no longer change any output is taken as
/// failed, so that it has no more events and its past is lost. This changes no result.
/// </summary>
internal sealed class Forgetting
{
    private readonly Module module;
    private readonly ModuleState state;
    private readonly RuleRunner?[] runners;

    /// <summary>For each lumped group, the rules that act on it.</summary>
    private readonly List<int>[] rulesOver;

    private readonly bool[] mayFail;

    /// <summary>For each signal, whether it stays down once it is.</summary>
    private readonly bool[] isLasting;

    private readonly int[] down;

    /// <summary>For each signal, whether it can never change again.</summary>
    private readonly bool[] isFixed;

    /// <summary>For each signal, whether an output still rests on it.</summary>
    private readonly bool[] isKept;

    private readonly bool[] isRuleKept;
    private readonly bool[] isRuleForgotten;
    private readonly Stack<int> pending = new();

    public Forgetting(ModuleDynamics dynamics)
    {
        module = dynamics.Module;
        state = dynamics.State;
        runners = dynamics.RunnerOfRule;
        rulesOver = [.. module.Lumps.Select(_ => new List<int>())];
        foreach (var (rule, placed) in module.Rules.Index())
        {
            foreach (int lump in placed.Lumps)
                rulesOver[lump].Add(rule);
        }

        mayFail = [.. module.Lumps.Select(lump => lump.Behaviour.CanFail)];
        foreach (int lump in dynamics.LumpsUnderReactions)
            mayFail[lump] = true;
        isLasting = FindLasting();
        down = new int[module.SignalCount];
        isFixed = new bool[module.SignalCount];
        isKept = new bool[module.SignalCount];
        isRuleKept = new bool[module.Rules.Count];
        isRuleForgotten = new bool[module.Rules.Count];
    }

    /// <summary>For each rule, whether it no longer matters in the state that the module is in.</summary>
    public bool[] ForgottenRules()
    {
        FindWhatMatters();
        for (int rule = 0; rule < isRuleKept.Length; rule++)
            isRuleForgotten[rule] = !isRuleKept[rule];
        return isRuleForgotten;
    }

    /// <summary>Changes the state that the event under way has led to.</summary>
    public void Apply()
    {
        FindWhatMatters();
        for (int lump = 0; lump < state.Lumps.Length; lump++)
        {
            if (isKept[lump])
                continue;
            var group = state.Lumps[lump];
            state.Vector.Set(group.RevealedField, group.Count);
            for (int field = 1; field < group.FieldCount; field++)
                state.Vector.Set(group.RevealedField + field, 0);
        }

        for (int rule = 0; rule < isRuleKept.Length; rule++)
        {
            var placed = module.Rules[rule];
            for (int counter = 0; !isRuleKept[rule] && counter < placed.Rule.CounterLimits.Count; counter++)
                state.Vector.Set(placed.FirstField + counter, 0);
        }
    }

    /// <summary>Whether a signal is down, and will always be.</summary>
    public bool StaysDown(int signal) => down[signal] > 0 && isFixed[signal];

    private bool[] FindLasting()
    {
        var lasting = new bool[module.SignalCount];
        for (int lump = 0; lump < module.Lumps.Count; lump++)
            lasting[lump] = !module.Lumps[lump].Behaviour.IsFlag;
        bool hasGrown = true;
        while (hasGrown)
        {
            for (int gate = module.Lumps.Count; gate < lasting.Length; gate++)
            {
                var (logic, inputs) = module.GateOf(gate);
                lasting[gate] |= logic.IsCoherent && inputs.All(input => lasting[input]);
            }

            var claimed = runners.SelectMany(runner => runner?.LastingSignals(lasting) ?? []);
            int[] added = [.. claimed.Where(signal => !lasting[signal])];
            Array.ForEach(added, signal => lasting[signal] = true);
            hasGrown = added.Length > 0;
        }

        return lasting;
    }

    private void FindWhatMatters()
    {
        state.LookAhead(down);
        FindFixed();
        Array.Clear(isKept);
        Array.Clear(isRuleKept);
        foreach (var output in module.Outputs.AsSpan())
            Keep(output.Signal);
        while (pending.TryPop(out int signal))
        {
            if (signal < state.Lumps.Length)
                KeepRulesOver(signal);
            else
                KeepInputsOf(signal);
        }
    }

    private void FindFixed()
    {
        Array.Clear(isFixed);
        for (int lump = 0; lump < state.Lumps.Length; lump++)
            isFixed[lump] = isLasting[lump] && (down[lump] == state.Lumps[lump].Count || !mayFail[lump]);

        // A flag may rest on gates, and they on other flags.
        bool hasGrown = true;
        while (hasGrown)
        {
            for (int gate = state.Lumps.Length; gate < isFixed.Length; gate++)
                isFixed[gate] = isFixed[gate] || IsGateFixed(gate);
            hasGrown = false;
            for (int lump = 0; lump < state.Lumps.Length; lump++)
            {
                if (!isFixed[lump] && WitnessOf(lump) is not null)
                    hasGrown = isFixed[lump] = true;
            }
        }
    }

    /// <summary>The signal whose staying down keeps a flag as it is.</summary>
    private int? WitnessOf(int lump) =>
        state.Lumps[lump].Behaviour.IsFlag && rulesOver[lump] is [int setter]
            ? runners[setter]?.FixingSignal(this)
            : null;

    private bool IsGateFixed(int gate)
    {
        if (isLasting[gate] && down[gate] > 0)
            return true;
        var (logic, inputs) = module.GateOf(gate);
        int fewest = 0;
        int most = 0;
        foreach (int input in inputs.AsSpan())
        {
            fewest += isFixed[input] || isLasting[input] ? down[input] : 0;
            most += isFixed[input] ? down[input] : SizeOf(input);
        }

        return fewest == most || (logic is AtLeastGate vote && vote.IsDown(fewest) == vote.IsDown(most));
    }

    private int SizeOf(int signal) => signal < state.Lumps.Length ? state.Lumps[signal].Count : 1;

    /// <summary>What is down for good stays down when all under it is taken as failed, so it needs nothing.</summary>
    private void Keep(int signal)
    {
        if (isKept[signal] || (isLasting[signal] && down[signal] == SizeOf(signal)))
            return;
        isKept[signal] = true;
        pending.Push(signal);
    }

    private void KeepRulesOver(int lump)
    {
        if (isFixed[lump])
        {
            if (WitnessOf(lump) is { } witness)
                Keep(witness);
            return;
        }

        foreach (int rule in rulesOver[lump])
        {
            if (isRuleKept[rule])
                continue;
            isRuleKept[rule] = true;
            var placed = module.Rules[rule];
            foreach (int signal in placed.Watched.AsSpan())
                Keep(signal);
            foreach (int signal in placed.Rule.ReadsItsQueue ? placed.Queue.AsSpan() : [])
                Keep(signal);
        }
    }

    /// <summary>A vote that is decided needs only enough of its inputs to show that.</summary>
    private void KeepInputsOf(int gate)
    {
        var (logic, inputs) = module.GateOf(gate);
        if (!isFixed[gate] || logic is not AtLeastGate vote)
        {
            foreach (int input in inputs.AsSpan())
                Keep(input);
            return;
        }

        bool isDown = down[gate] > 0;
        int wanted = isDown ? vote.Threshold : vote.Needed(inputs.Sum(SizeOf));
        foreach (int input in inputs.AsSpan())
        {
            int agreeing = isDown ? down[input] : SizeOf(input) - down[input];
            bool lasts = isFixed[input] || (isDown && isLasting[input]);
            if (wanted <= 0 || agreeing == 0 || !lasts)
                continue;
            Keep(input);
            wanted -= agreeing;
        }
    }
}
