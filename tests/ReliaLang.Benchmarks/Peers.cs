namespace ReliaLang.Benchmarks;

/// <summary>The other engines, and the data, that a run may be given.</summary>
internal static class Peers
{
    /// <summary>The folder of Open-PSA fault trees that --trees names.</summary>
    public static string? Trees { get; set; }

    /// <summary>The folder of plant models that --plants names.</summary>
    public static string? Plants { get; set; }

    /// <summary>The folder of Galileo files that --dynamic names.</summary>
    public static string? DynamicTrees { get; set; }

    /// <summary>The folder of Open-PSA event trees that --event-trees names.</summary>
    public static string? EventTrees { get; set; }

    /// <summary>A program on PATH. If it is not there, says what is skipped.</summary>
    public static string? Find(string name, string skipped)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        if (path is null)
            Console.WriteLine($"Skipped, because '{name}' is not on PATH: {skipped}");
        return path;
    }

    /// <summary>The arguments with which SCRAM gives an exact probability, and lists next to no cut sets.</summary>
    public static string[] ScramProbability(string file) => ["--bdd", "--probability", "1", "-l", "1", file];
}
