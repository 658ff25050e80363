namespace ReliaLang.Report;

/// <summary>The largest systems that the page draws, or solves again for a curve or a contributor.</summary>
internal static class PageLimits
{
    public const int Nodes = 2000;
    public const int States = 20_000;
}
