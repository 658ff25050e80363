using ReliaLang.Text;

namespace ReliaLang.Review;

/// <summary>A figure before and after. One of the two is null if it was added or removed.</summary>
internal sealed record Movement(Figure? Old, Figure? New)
{
    private const int Digits = 3;
    private const double NearOne = 0.1;
    private const double VeryNearOne = 0.001;

    /// <summary>The change to ten times as much, with room for rounding.</summary>
    private const double Tenfold = 8.995;

    public Figure Either => (New ?? Old)!;

    /// <summary>
    /// Its name for a reader. Rows are paired by their place, so the two may be about different things.
    /// </summary>
    public string Title
    {
        get
        {
            string[] labels = [.. new[] { Old?.RowLabel, New?.RowLabel }.OfType<string>().Distinct()];
            return labels.Length == 0 ? Either.Name : $"{Either.Name} ({string.Join(", now ", labels)})";
        }
    }

    public double? Relative => Old is null || New is null ? null : Old.RelativeChange(New);

    /// <summary>The movement of 1 − x, for a figure that is or was near 1.</summary>
    public Movement? OfComplement
    {
        get
        {
            if (Relative is null || Complement.Of(Old!) is not { } old || Complement.Of(New!) is not { } now)
                return null;
            // A plain 1 is more often a count or a factor, unless the other figure is very near it.
            bool isNear = old == 0 || now == 0 ? old + now <= VeryNearOne : Math.Min(old, now) <= NearOne;
            return isNear ? new Movement(Old! with { Number = old }, New! with { Number = now }) : null;
        }
    }

    /// <summary>Whether chance alone could have moved a simulated figure this far.</summary>
    public bool IsWithinError => IsWithin(intervals: 1);

    /// <summary>
    /// The same, with room for a test of many figures: two sound runs differ by more once in about 11,000 figures,
    /// since twice a 95 % interval is 3.92 standard errors.
    /// </summary>
    public bool IsWithinTwiceTheError =>
        IsWithin(intervals: 2) && double.IsFinite(Old!.Number) && double.IsFinite(New!.Number);

    /// <summary>The figures that differ between two runs, in the order of the new one.</summary>
    public static List<Movement> Between(List<Figure> old, List<Figure> now, double tolerance)
    {
        var unmatched = old.ToDictionary(figure => figure.Key);
        var moved = new List<Movement>();
        foreach (var figure in now)
        {
            unmatched.Remove(figure.Key, out var before);
            if (before is null || !before.Agrees(figure, tolerance))
                moved.Add(new Movement(before, figure));
        }
        var removed = old.Where(figure => unmatched.ContainsKey(figure.Key));
        moved.AddRange(removed.Select(figure => new Movement(figure, null)));
        return moved;
    }

    /// <summary>As in "+12 %", or "× 30" for a change too large to read as a percentage.</summary>
    public string Change()
    {
        if (Old is null)
            return "added";
        if (New is null)
            return "removed";
        if (Relative is not { } share)
            return "changed";
        string size = Size(Old.Number, New.Number, share);
        if (OfComplement is { Relative: { } ofComplement and not 0 } lack)
            size += $"; complement {Size(lack.Old!.Number, lack.New!.Number, ofComplement)}";
        return IsWithinError && share != 0 ? $"{size} (within the error)" : size;
    }

    private static string Size(double old, double now, double share)
    {
        if (old == 0 || double.IsInfinity(old) || double.IsInfinity(now))
            return now > old ? "up" : "down";
        if (old > 0 && share >= Tenfold)
            return $"× {Wording.Number(share + 1, Digits)}";
        if (old > 0 && share is > -1 and <= -0.99)
            return $"÷ {Wording.Number(old / now, Digits)}";
        return $"{(share > 0 ? "+" : "")}{Wording.Number(100 * share, Digits)} %";
    }

    private bool IsWithin(int intervals) =>
        Relative is not null && Math.Abs(New!.Number - Old!.Number) <= intervals * double.Hypot(New.Error, Old.Error);
}
