using System.CommandLine;
using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Review;
using ReliaLang.Running;
using ReliaLang.Tables;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

internal sealed class InitCommand : ReliaCommand
{
    private const string ModelFile = "models/plant.rel";
    private const string WorkflowFile = ".github/workflows/models.yml";
    private const string AttributesFile = ".gitattributes";

    private readonly Argument<string?> folder;
    private readonly Option<string?> source;
    private readonly Option<string?> sheet;

    public InitCommand(Terminal terminal)
        : base("init", "Writes a small project to start from: a model, its snapshot and a CI workflow.", terminal)
    {
        folder = AddArgument<string?>(
            "DIR",
            "Where to write it; by default, the current folder.",
            ArgumentArity.ZeroOrOne
        );
        source = AddOption<string?>(
            "--from",
            "Prints instead a model that reads this spreadsheet, or with DIR writes it there.",
            "FILE"
        );
        sheet = AddOption<string?>("--sheet", "With --from, the sheet to read; by default the first.", "NAME");
    }

    protected override int Run(ParseResult call)
    {
        if (call.GetValue(source) is { } file)
            return FromSpreadsheet(file, call.GetValue(sheet), call.GetValue(folder));
        if (call.GetValue(sheet) is not null)
            return Terminal.Refuse("--sheet needs the workbook, as in 'relia init --from FILE --sheet NAME'");
        return NewProject(call.GetValue(folder) ?? "");
    }

    /// <summary>The model is also checked, so that its author hears at once what is doubtful in the file.</summary>
    private int FromSpreadsheet(string file, string? sheetName, string? into)
    {
        if (file.Length == 0)
            return Terminal.Refuse("--from needs a file");
        string path = Path.Combine(into ?? "", Path.GetFileNameWithoutExtension(file) + ".rel");
        if (into is not null && Obstacle(path) is { } obstacle)
            return Terminal.Refuse(obstacle);
        string model;
        var doubts = new List<Diagnostic>();
        var messages = new FileMessages(file, (kind, message, help) =>
            doubts.Add(new Diagnostic(kind, Location.StartOf(file), message, help))
        );
        try
        {
            byte[] bytes = new Workspace(file, null).Read(file, Limits.DataBytes);
            string written = Path.GetRelativePath(into ?? ".", file).Replace('\\', '/');
            model = DeepStack.Run(() => TableSketch.Write(written, bytes, sheetName, messages), Terminal.Cancellation);
        }
        catch (ModelException mistake)
        {
            Terminal.Show([new Diagnostic(mistake.Kind, Location.StartOf(file), mistake.Message, mistake.Help)]);
            return ExitStatus.Error;
        }
        model = Model.Format(model).Text ?? model;
        if (into is null)
            Terminal.Out.Write(model);
        else
            Write(path, model);
        Terminal.Out.Flush();
        Terminal.Show(doubts);
        Terminal.Show(
            Model.Parse(model, path, Path.GetDirectoryName(Path.GetFullPath(file))).Check(Terminal.Cancellation)
        );
        return ExitStatus.Success;
    }

    private int NewProject(string top)
    {
        string Within(string name) => Path.Combine(top, name);
        string model = Template("plant.rel");
        (string Path, string Text)[] files =
        [
            (Within(ModelFile), model),
            (Within(Snapshot.PathFor(ModelFile)), Snapshot.Write(Figure.Of(Model.Parse(model).Run()))),
            (Within(WorkflowFile), Template("models.yml")),
        ];
        if (files.Select(file => Obstacle(file.Path)).OfType<string>().FirstOrDefault() is { } obstacle)
            return Terminal.Refuse(obstacle);

        foreach (var (path, text) in files)
            Write(path, text);
        AddAttributes(Within(AttributesFile));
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

    /// <summary>A repository may have this file already. What it says of models then stays.</summary>
    private void AddAttributes(string path)
    {
        string attributes = Template("gitattributes.txt");
        if (!Path.Exists(path))
        {
            Write(path, attributes);
        }
        else if (
            File.Exists(path) && !File.ReadLines(path).Any(line => line.StartsWith("*.rel", StringComparison.Ordinal))
        )
        {
            AtomicFile.Write(path, [.. File.ReadAllBytes(path), .. Encoding.UTF8.GetBytes("\n" + attributes)]);
            Terminal.Out.WriteLine($"Added to {Diagnostic.Printable(path)}");
        }
    }

    private void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(text));
        Terminal.Out.WriteLine($"Wrote {Diagnostic.Printable(path)}");
    }

    /// <summary>Why a new file cannot be written; null if it can.</summary>
    private static string? Obstacle(string path)
    {
        if (Path.Exists(path))
            return $"'{path}' exists already, so nothing was written; name a new folder, as in 'relia init my-plant'";
        return FileAbove(path) is { } above
            ? $"'{above}' is a file where a folder is needed, so nothing was written"
            : null;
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
