using ReliaLang.Text;

namespace ReliaLang.Review;

/// <summary>A figure before and after. One of the two is null if it was added or removed.</summary>
internal sealed record Movement(Figure? Old, Figure? New)
{
    public Figure Either => (New ?? Old)!;

    public double? Relative => Old is null || New is null ? null : Old.RelativeChange(New);

    /// <summary>Whether chance alone could have moved a simulated figure this far.</summary>
    public bool IsWithinError =>
        Relative is not null && Math.Abs(New!.Number - Old!.Number) <= double.Hypot(New.Error, Old.Error);

    /// <summary>The figures that differ between two runs, in the order of the new one.</summary>
    public static List<Movement> Between(List<Figure> old, List<Figure> now, double tolerance)
    {
        var before = old.ToDictionary(figure => figure.Key);
        List<Movement> moved =
        [
            .. now.Select(figure => new Movement(before.Remove(figure.Key, out var known) ? known : null, figure))
                .Where(each => each.Old?.Agrees(each.New!, tolerance) != true),
        ];
        return
        [
            .. moved,
            .. old.Where(figure => before.ContainsKey(figure.Key)).Select(figure => new Movement(figure, null)),
        ];
    }

    /// <summary>As in "+12 %", or "× 30" for a change too large to read as a percentage.</summary>
    public string Change() =>
        Old is null ? "added"
        : New is null ? "removed"
        : Relative switch
        {
            null => "changed",
            _ when Old.Number == 0 || double.IsInfinity(Old.Number) || double.IsInfinity(New.Number) => New.Number
            > Old.Number
                ? "up"
                : "down",
            >= 9 and var large when Old.Number > 0 => $"× {Wording.Number(large + 1, 3)}",
            > -1 and <= -0.99 when Old.Number > 0 => $"÷ {Wording.Number(Old.Number / New.Number, 3)}",
            var share => $"{(share > 0 ? "+" : "")}{Wording.Number(100 * share.Value, 3)} %",
        } + (IsWithinError && Relative != 0 ? " (within the error)" : "");
}
