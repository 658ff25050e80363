namespace ReliaLang.Review;

/// <summary>
/// What a probability near 1 lacks of 1. For an availability that is the downtime, which is what people care about.
/// </summary>
internal static class Complement
{
    /// <summary>A few roundings of a double near 1, below which a complement is only noise.</summary>
    public const double Noise = 1e-15;

    /// <summary>Null unless the figure may be a probability, from a half to 1, plain or in percent.</summary>
    public static double? Of(Figure figure)
    {
        if (figure is not { Text: null, Unit: "" or "%" })
            return null;
        double whole = figure.Unit == "%" ? 100 : 1;
        double complement = (whole - figure.Number) / whole;
        return complement is >= 0 and <= 0.5 ? complement : null;
    }

    /// <summary>How many nines the figure starts with.</summary>
    public static int Nines(Figure figure) =>
        Of(figure) is > 0 and var lack ? (int)Math.Floor(-Math.Log10(lack) + 1e-6) : 0;
}
