namespace ReliaLang.Tests.Oracle;

/// <summary>A report to ask of the product, with the naive solver's answer.</summary>
internal sealed record Question(string Name, string Expression, double Answer)
{
    // Below this, the naive solver's own rounding could exceed the promise.
    private const double Negligible = 1e-20;

    /// <summary>By default, the relative error that is promised.</summary>
    public double Tolerance { get; init; } = 1e-6;

    public bool Accepts(double value) =>
        value == Answer || (double.IsFinite(Answer) && Math.Abs(value - Answer) <= Tolerance * Answer + Negligible);
}
