using System.Runtime.CompilerServices;

namespace ReliaLang.Engines.Exploring;

internal enum Fate
{
    /// <summary>It leads to a state.</summary>
    Followed,

    /// <summary>It is the first failure.</summary>
    Lost,

    /// <summary>It stands for outcomes that are too unlikely to list.</summary>
    Skipped,
}

/// <summary>One way out of a state.</summary>
/// <param name="Rate">The constant rate; at the start and at a date, the probability.</param>
/// <param name="Intensity">What multiplies the hazard of its clock, if it has one.</param>
/// <param name="Recovery">A bound on the mean time from where it leads until no repair is outstanding.</param>
internal readonly record struct Move(Fate Fate, int Clock, double Rate, double Intensity, double Recovery)
{
    public const int NoClock = -1;
}

/// <summary>Some moves, and the packed states that they lead to.</summary>
/// <param name="width">The words in one state.</param>
internal sealed class MoveList(int width)
{
    private Move[] moves = new Move[8];
    private ulong[] targets = new ulong[8 * width];
    private int[] numbers = new int[8];

    public int Count { get; private set; }

    public ReadOnlySpan<Move> Moves => new(moves, 0, Count);

    public ReadOnlySpan<ulong> TargetOf(int move) => new(targets, move * width, width);

    public void Clear() => Count = 0;

    /// <returns>Where to write the state that it leads to.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Add(Move move)
    {
        if (Count == moves.Length)
            Grow();
        moves[Count] = move;
        return new Span<ulong>(targets, Count++ * width, width);
    }

    /// <summary>Adds to the move before, if that differs only in rate.</summary>
    public void AddLost(Move move)
    {
        if (Count == 0 || moves[Count - 1].Fate != Fate.Lost || moves[Count - 1].Clock != move.Clock)
        {
            Add(move);
            return;
        }
        ref var last = ref moves[Count - 1];
        last = last with { Rate = last.Rate + move.Rate, Intensity = last.Intensity + move.Intensity };
    }

    /// <summary>The number of each move's target. It means nothing for a move that is not followed.</summary>
    public ReadOnlySpan<int> FindTargets(StateTable states)
    {
        var found = new Span<int>(numbers, 0, Count);
        states.FindAll(targets, found);
        return found;
    }

    private void Grow()
    {
        Array.Resize(ref moves, 2 * Count);
        Array.Resize(ref numbers, moves.Length);
        Array.Resize(ref targets, moves.Length * width);
    }
}
