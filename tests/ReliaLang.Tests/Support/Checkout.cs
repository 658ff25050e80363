namespace ReliaLang.Tests.Support;

/// <summary>The files of the repository that the tests were built from.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>The models anywhere under a folder, by their paths from the root, in a fixed order.</summary>
    public static IEnumerable<string> ModelsUnder(string folder) =>
        Directory
            .EnumerateFiles(PathOf(folder), "*.rel", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "ReliaLang.sln"))
            ? folder
            : FindRoot(
                Path.GetDirectoryName(folder)
                    ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.")
            );
}
