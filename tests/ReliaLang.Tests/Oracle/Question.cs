namespace ReliaLang.Tests.Oracle;

/// <summary>A report to ask of the product, with the naive solver's answer.</summary>
internal sealed record Question(string Name, string Expression, double Answer)
{
    private const double PromisedRelativeError = 1e-6;

    // Below this, the naive solver's own rounding could exceed the promise.
    private const double Negligible = 1e-20;

    public bool Accepts(double value) =>
        value == Answer
        || (double.IsFinite(Answer) && Math.Abs(value - Answer) <= PromisedRelativeError * Answer + Negligible);
}
