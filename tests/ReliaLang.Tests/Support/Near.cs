namespace ReliaLang.Tests.Support;

/// <summary>Compares by relative error, since an absolute one would let any small probability pass.</summary>
internal static class Near
{
    /// <summary>What the language promises of an exact result.</summary>
    public const double Promised = 1e-6;

    public static bool Is(double expected, double actual, double tolerance = Promised) =>
        expected == actual
        || (double.IsFinite(expected) && Math.Abs(actual - expected) <= tolerance * Math.Abs(expected));

    public static void Equal(double expected, double actual, double tolerance = Promised) =>
        Assert.True(
            Is(expected, actual, tolerance),
            $"Expected {expected:R}, but found {actual:R}: off by a relative {actual / expected - 1:G3}."
        );
}
