using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>
/// Interchangeable items, whose state is how many are in each condition; or one hand-written chain.
/// The counts are fields of the module's state.
/// </summary>
internal sealed class Slot
{
    /// <summary>The plant's nodes that it stands for.</summary>
    public required int[] Leaves { get; init; }

    public required Behaviour Behaviour { get; init; }

    public HandChain? Chain { get; init; }

    public required int[] Plans { get; init; }

    public required int Group { get; init; }

    public required int[] Crews { get; init; }

    /// <summary>Whether a failure here makes the target degraded.</summary>
    public required bool IsWatched { get; init; }

    /// <summary>For each kind of hidden failure, the least coverage that finds it. They rise, and the last is 1.</summary>
    public required double[] HiddenKinds { get; init; }

    /// <summary>The field that counts revealed failures, or that holds a chain's state. The hidden kinds follow it.</summary>
    public required int Revealed { get; init; }

    public int Count => Leaves.Length;

    /// <summary>The field that counts items failed from the start, if they can be.</summary>
    public int Dead => Revealed + 1 + HiddenKinds.Length;

    public int Fields => 1 + HiddenKinds.Length + (Behaviour.Probability > 0 ? 1 : 0);

    /// <summary>The field for a failure that takes this coverage to find; 0 stands for a revealed one.</summary>
    public int FieldFor(double coverage) =>
        coverage == 0 ? Revealed : Revealed + 1 + Array.FindIndex(HiddenKinds, kind => kind >= coverage);
}

/// <summary>A gate inside a module. Its children are signals: slots first, then earlier gates.</summary>
internal sealed record Gate(NodeKind Kind, int Threshold, int[] Children);

/// <summary>A block with spares. Under[i] lists the slots under its i-th member.</summary>
internal sealed record Standby(int[] Members, int Needed, double SpareFactor, double StartFailure, int[][] Under);

internal sealed record Stop(int Signal, int[] Under);

/// <summary>An output is down while more than Beyond of its signal's items are.</summary>
internal readonly record struct Output(int Signal, int Beyond);

/// <summary>A cluster in its own numbering, with like items counted together: all that is needed to build its chain.</summary>
internal sealed class Module
{
    public required Slot[] Slots { get; init; }

    public required Gate[] Gates { get; init; }

    public required Standby[] Standbys { get; init; }

    public required Stop[] Stops { get; init; }

    public required int[] CrewSizes { get; init; }

    /// <summary>The slots that have a repair, in the order in which crews serve them.</summary>
    public required int[] RepairOrder { get; init; }

    public required MaintenancePlan[] Plans { get; init; }

    /// <summary>The shares of each common-cause group.</summary>
    public required double[][] Groups { get; init; }

    public required Output[] Outputs { get; init; }

    /// <summary>Sets of interchangeable sub-blocks, innermost first, each sub-block as the list of its fields.</summary>
    public required int[][][] Symmetries { get; init; }

    /// <summary>Whether there is one more output, down while any watched item is failed.</summary>
    public required bool Watches { get; init; }

    public int Fields => Slots[^1].Revealed + Slots[^1].Fields;
}
