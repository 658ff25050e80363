namespace ReliaLang.Tests.Faults;

/// <summary>
/// Gate i joins event i with gate i + 1, and an event of probability 0.5 ends the line. Every level moves the result.
/// </summary>
internal static class DeepTree
{
    public const int Depth = 10_000;

    public static double Probability =>
        Enumerable
            .Range(0, Depth)
            .Reverse()
            .Aggregate(0.5, (below, i) => i % 2 == 0 ? Chance(i) + (1 - Chance(i)) * below : Chance(i) * below);

    public static string Logic(int level) => level % 2 == 0 ? "or" : "and";

    public static double Chance(int level) => level % 2 == 0 ? 0.0002 : 0.9999;
}
