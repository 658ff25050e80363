namespace ReliaLang.Benchmarks;

/// <summary>What a suite works with: a scratch folder, the command under test, and the printed figures.</summary>
internal sealed class Bench(string relia, string folder)
{
    private const int Repeats = 3;

    public bool AllMet { get; private set; } = true;

    /// <summary>The path of the relia under test.</summary>
    public string Command => relia;

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>Writes a file line by line and returns its full path.</summary>
    public string Write(string name, params IEnumerable<string> lines)
    {
        File.WriteAllLines(PathOf(name), lines);
        return PathOf(name);
    }

    public Measurement Relia(string label, params string[] arguments) => Time(label, relia, arguments);

    /// <summary>The least time and the most memory of a few runs, since other work can only slow one down.</summary>
    public Measurement Time(string label, string program, params string[] arguments) =>
        Time(Repeats, label, program, arguments);

    /// <summary>For a run that is too long to repeat.</summary>
    public Measurement Once(string label, string program, params string[] arguments) =>
        Time(1, label, program, arguments);

    private Measurement Time(int repeats, string label, string program, string[] arguments)
    {
        var runs = Enumerable.Range(0, repeats).Select(_ => ChildProcess.Run(folder, program, arguments)).ToList();
        var best = runs.MinBy(run => run.Seconds)! with { Megabytes = runs.Max(run => run.Megabytes) };
        Console.WriteLine($"{label, -52}{best.Seconds, 9:F3} s{best.CpuSeconds, 9:F3} s CPU{best.Megabytes, 7:F0} MB");
        return best;
    }

    /// <summary>A figure that must not be above its limit.</summary>
    public void Target(string label, double figure, double limit)
    {
        AllMet &= figure <= limit;
        Console.WriteLine(
            $"{label, -52}{figure, 9:G3} of at most {limit:G4}: ratio {figure / limit:F2}, "
                + $"{(figure <= limit ? "met" : "MISSED")}"
        );
    }

    /// <summary>A quick run counts only if its answer is right.</summary>
    public static void Expect(string what, double expected, double found, double tolerance = 1e-6)
    {
        if (!(Math.Abs(found - expected) <= tolerance * Math.Abs(expected)))
            throw new InvalidOperationException($"{what} is {found:R}, but should be {expected:R}.");
    }
}
