using System.CommandLine;
using System.Text;
using ReliaLang.Files;
using ReliaLang.Review;

namespace ReliaLang.Cli.Commands;

internal sealed class InitCommand : ReliaCommand
{
    private const string ModelFile = "models/plant.rel";
    private const string WorkflowFile = ".github/workflows/models.yml";

    private readonly Argument<string?> folder;

    public InitCommand(Terminal terminal)
        : base("init", "Writes a small project to start from: a model, its snapshot and a CI workflow.", terminal) =>
        folder = AddArgument<string?>(
            "DIR",
            "Where to write it; by default, the current folder.",
            ArgumentArity.ZeroOrOne
        );

    protected override int Run(ParseResult call)
    {
        string Within(string name) => Path.Combine(call.GetValue(folder) ?? "", name);
        string model = Template("plant.rel");
        (string Path, string Text)[] files =
        [
            (Within(ModelFile), model),
            (Within(Snapshot.PathFor(ModelFile)), Snapshot.Write(Figure.Of(Model.Parse(model).Run()))),
            (Within(WorkflowFile), Template("models.yml")),
        ];
        foreach (var (path, _) in files)
        {
            if (Path.Exists(path))
                return Terminal.Refuse(
                    $"'{path}' exists already, so nothing was written; "
                        + "name a new folder, as in 'relia init my-plant'"
                );
            if (FileAbove(path) is { } above)
                return Terminal.Refuse($"'{above}' is a file where a folder is needed, so nothing was written");
        }

        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(text));
            Terminal.Out.WriteLine($"Wrote {Diagnostic.Printable(path)}");
        }
        Terminal.Out.WriteLine(
            $"""

            Next, in that project:
              relia run {ModelFile}     shows the results
              relia test models --accept     keeps them after a change that you meant
            The workflow builds relia from its source. Add that with 'git submodule add URL tools/relialang'.
            """.ReplaceLineEndings("\n")
        );
        return ExitStatus.Success;
    }

    /// <summary>A file that stands where a path needs a folder.</summary>
    private static string? FileAbove(string path)
    {
        string? above = Path.GetDirectoryName(path);
        while (!string.IsNullOrEmpty(above) && !File.Exists(above))
            above = Path.GetDirectoryName(above);
        return string.IsNullOrEmpty(above) ? null : above;
    }

    private static string Template(string name)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
