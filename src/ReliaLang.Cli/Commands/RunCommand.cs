using System.CommandLine;
using System.Globalization;
using ReliaLang.Cli.Output;
using ReliaLang.Files;
using ReliaLang.Sharing;

namespace ReliaLang.Cli.Commands;

internal sealed class RunCommand : ModelCommand
{
    private readonly Argument<string[]> files;
    private readonly Option<string[]> scenarios;
    private readonly Option<string[]> reports;
    private readonly Option<string> format;
    private readonly Option<string?> shard;

    public RunCommand(Terminal terminal)
        : base("run", "Computes every report and requirement, in base and each scenario.", terminal)
    {
        files = AddArgument<string[]>(
            "FILE",
            "The model, a Galileo .dft file, or the Open-PSA .xml files that make up one.",
            ArgumentArity.OneOrMore
        );
        scenarios = AddOption<string[]>("--scenario", "Runs only this scenario. May be repeated.", "S");
        reports = AddOption<string[]>(
            "--report",
            "Computes only this report, and shows all its rows. May be repeated.",
            "R"
        );
        AddSettings();
        format = AddFormat(RunOutput.Formats);
        shard = AddOption<string?>(
            "--shard",
            "Does only the i-th of n shares of the work, and prints a part for 'relia merge'.",
            "i/n"
        );
    }

    protected override int Run(ParseResult call)
    {
        string[] paths = Wildcards.Expand(call.GetRequiredValue(files));
        if (paths.Length > 1 && !paths.All(Model.IsXml))
            return Terminal.Refuse("'relia run' takes one .rel file; only Open-PSA .xml files can be given together");
        if (call.GetValue(shard) is { } share)
            return RunShard(call, share, paths);
        var run = Working(progress =>
        {
            var model = paths.Length > 1 ? Model.Import(paths, Root(call)) : Load(call, paths[0]);
            return model.Run(Chosen(call, progress), Terminal.Cancellation);
        });
        return RunOutput.Write(run, call.GetRequiredValue(format), call.GetValue(reports)?.Length ?? 0, Terminal);
    }

    /// <summary>Reads "i/n"; null if the text is not that, or is out of range.</summary>
    private static Shard? ParseShard(string text)
    {
        if (Array.ConvertAll(text.Split('/'), WholeOrZero) is not [var number, var count])
            return null;
        return number >= 1 && number <= count && count <= Shard.Most ? new Shard(number, count) : null;
    }

    private static int WholeOrZero(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private RunOptions Chosen(ParseResult call, IProgress<RunProgress>? progress) =>
        new()
        {
            Scenarios = call.GetValue(scenarios) ?? [],
            Reports = call.GetValue(reports) ?? [],
            Settings = Settings(call),
            Progress = progress,
        };

    private int RunShard(ParseResult call, string text, string[] paths)
    {
        if (ParseShard(text) is not { } share)
            return Terminal.Refuse(
                $"--shard takes i/n, with i from 1 to n and n at most {Shard.Most:N0}, as in 2/8; not '{text}'"
            );
        string chosenFormat = call.GetRequiredValue(format);
        if (chosenFormat is not ("text" or "json"))
            return Terminal.Refuse($"a part is always JSON; give --format {chosenFormat} to 'relia merge'");

        var workspace = new RecordingWorkspace(paths[0], Root(call));
        var ledger = new Ledger();
        var work = new ShardWork(share, ledger);
        var diagnostics = Working(progress =>
            Model.Load(paths, workspace).Share(work, Chosen(call, progress), Terminal.Cancellation)
        );
        if (ExitStatus.Of(diagnostics) == ExitStatus.Error)
            return RunOutput.Write(RunResult.Empty(diagnostics), chosenFormat, 0, Terminal);

        var options = Chosen(call, progress: null);
        string fingerprint = ShardPart.Fingerprint(workspace.Files.Values, options);
        // Only the first part carries the model's files.
        var packed = share.Number == 1 ? workspace.Files : [];
        var part = new ShardPart(share, App.Version, fingerprint, paths, options, packed, ledger.ToBytes());
        Terminal.WriteJson(part.Write);
        return ExitStatus.Success;
    }
}
