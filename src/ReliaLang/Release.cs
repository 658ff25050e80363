namespace ReliaLang;

/// <summary>What tells this release from others in the files that it writes.</summary>
internal static class Release
{
    public static string Version => typeof(Release).Assembly.GetName().Version!.ToString(3);
}
