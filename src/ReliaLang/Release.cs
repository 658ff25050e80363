namespace ReliaLang;

/// <summary>What tells this release from others in the files that it writes.</summary>
internal static class Release
{
    /// <summary>
    /// The edition of the random numbers. Raise it whenever the same model and seed would draw other samples, so that
    /// older snapshots are compared within their intervals.
    /// </summary>
    public const int RandomEdition = 2;

    public static string Version => typeof(Release).Assembly.GetName().Version!.ToString(3);
}
