namespace ReliaLang.Engines.Renewal;

/// <summary>How an item stands some time after a start, with no maintenance since.</summary>
/// <param name="Failures">Their expected number so far.</param>
/// <param name="Frequency">The rate at which they come.</param>
internal readonly record struct Response(double Up, double InRepair, double Failures, double Frequency)
{
    public static Response operator +(Response first, Response second) =>
        new(
            first.Up + second.Up,
            first.InRepair + second.InRepair,
            first.Failures + second.Failures,
            first.Frequency + second.Frequency
        );

    public static Response operator *(double factor, Response response) =>
        new(factor * response.Up, factor * response.InRepair, factor * response.Failures, factor * response.Frequency);

    public Response Abs() => new(Math.Abs(Up), Math.Abs(InRepair), Math.Abs(Failures), Math.Abs(Frequency));

    public bool IsWithin(Response limit) =>
        Up <= limit.Up && InRepair <= limit.InRepair && Failures <= limit.Failures && Frequency <= limit.Frequency;
}

internal enum Origin
{
    /// <summary>The item is new.</summary>
    New,

    /// <summary>Its repair begins.</summary>
    RepairBegins,
}
