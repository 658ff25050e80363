namespace ReliaLang.Engines.Modules;

/// <summary>Calls in spares after a failure or an outage, and branches on whether each starts.</summary>
internal sealed class SpareStarts(Module module, Cursor cursor)
{
    private readonly int[] blocks =
    [
        .. Enumerable.Range(0, module.Standbys.Length).Where(block => module.Standbys[block].StartFailure > 0),
    ];

    /// <summary>For each block and member, how many of its items can run without being started.</summary>
    private readonly int[][] proven = [.. module.Standbys.Select(block => new int[block.Members.Length])];

    private readonly ModuleState after = new(module);
    private ModuleState? remembered;

    public bool CanFail => blocks.Length > 0;

    /// <summary>Takes note of what runs in a state. Members that are down there need no start if they return.</summary>
    public void Remember(ModuleState before)
    {
        remembered = before;
        foreach (int block in blocks)
        {
            int[] members = module.Standbys[block].Members;
            for (int place = 0; place < members.Length; place++)
                proven[block][place] = before.Running[block][place];
        }
    }

    /// <summary>Members that were down before a maintenance date, and are back after it, are not called in as spares.</summary>
    public void ExcuseReturning(ModuleState before)
    {
        foreach (int block in blocks)
        {
            int[] members = module.Standbys[block].Members;
            for (int place = 0; place < members.Length; place++)
                proven[block][place] += before.Down[members[place]];
        }
    }

    /// <summary>Counts running items of a slot as lost, or as regained when the change is undone.</summary>
    public void LoseRunning(int slot, int count)
    {
        if (module.Slots[slot].Count == 1)
            return;
        foreach (int block in blocks)
        {
            int place = Array.IndexOf(module.Standbys[block].Members, slot);
            if (place >= 0)
                proven[block][place] -= count;
        }
    }

    /// <summary>Reports each way the starts can go, with its probability, while the cursor stands on its outcome.</summary>
    public void Branch(bool[] away, double weight, Action<double> outcome)
    {
        foreach (int block in blocks)
        {
            var standby = module.Standbys[block];
            for (int place = 0, wanted = standby.Needed; place < standby.Members.Length && wanted > 0; place++)
            {
                int member = standby.Members[place];
                var slot = module.Slots[member];
                int running = away[member] ? 0 : Math.Min(wanted, slot.Count - ModuleState.Failed(slot, cursor.Fields));
                wanted -= running;
                if (running <= proven[block][place] || slot.Behaviour.AlwaysStarts || StaysStopped(member, away))
                    continue;

                proven[block][place]++;
                if (standby.StartFailure < 1)
                    Branch(away, weight * (1 - standby.StartFailure), outcome);
                proven[block][place]--;
                cursor.Add(slot.Revealed, 1);
                if (weight * standby.StartFailure > 0)
                    Branch(away, weight * standby.StartFailure, outcome);
                cursor.Add(slot.Revealed, -1);
                return;
            }
        }
        outcome(weight);
    }

    /// <summary>Nothing fails under a block that is stopped, not even to start.</summary>
    private bool StaysStopped(int slot, bool[] away)
    {
        if (!remembered!.IsStopped[slot])
            return false;
        after.FindDown(cursor.Fields, away);
        return Array.Exists(module.Stops, stop =>
            remembered.Down[stop.Signal] > 0 && after.Down[stop.Signal] > 0 && stop.Under.Contains(slot)
        );
    }
}
