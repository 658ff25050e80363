using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ReliaLang.Benchmarks;

var suites = typeof(ISuite)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISuite)))
    .Select(type => (ISuite)Activator.CreateInstance(type)!)
    .OrderBy(suite => suite.Name, StringComparer.Ordinal)
    .ToList();
var names = args.ToList();
string? TakePath(string option)
{
    if (names.IndexOf(option) is not (>= 0 and var at) || at + 1 == names.Count)
        return null;
    string path = Path.GetFullPath(names[at + 1]);
    names.RemoveRange(at, 2);
    return path;
}

string? relia = TakePath("--relia");
Peers.Trees = TakePath("--trees");
Peers.Plants = TakePath("--plants");
Peers.EventTrees = TakePath("--event-trees");
Peers.DynamicTrees = TakePath("--dynamic");
if (names is ["kernels"])
{
    var inThisProcess = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
    return BenchmarkRunner.Run<Kernels>(inThisProcess).HasCriticalValidationErrors ? 2 : 0;
}
if (names.Except(suites.Select(suite => suite.Name)).Any() || OperatingSystem.IsWindows())
{
    Console.Error.WriteLine(
        "Usage, on Linux or macOS: [suite ...] [--relia PATH] [--trees DIR] [--plants DIR] [--dynamic DIR] "
            + "[--event-trees DIR], or: "
            + "kernels\n"
            + $"The suites are: {string.Join(", ", suites.Select(suite => suite.Name))}"
    );
    return 2;
}

var scratch = Directory.CreateTempSubdirectory("relia-benchmarks-");
try
{
    relia ??= NativeBuild.Publish(Path.Combine(scratch.FullName, "native"));
    bool allMet = true;
    foreach (var suite in suites.Where(suite => names.Count == 0 || names.Contains(suite.Name)))
    {
        Console.WriteLine($"== {suite.Name}");
        var bench = new Bench(relia, scratch.CreateSubdirectory(suite.Name).FullName);
        suite.Run(bench);
        allMet &= bench.AllMet;
    }
    return allMet ? 0 : 1;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 2;
}
finally
{
    scratch.Delete(recursive: true);
}
