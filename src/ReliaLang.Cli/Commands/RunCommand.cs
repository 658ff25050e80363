using System.CommandLine;
using System.Globalization;
using ReliaLang.Cli.Output;
using ReliaLang.Sharing;

namespace ReliaLang.Cli.Commands;

internal sealed class RunCommand : ModelCommand
{
    private readonly Argument<string[]> files;
    private readonly Option<string[]> scenarios,
        reports;
    private readonly Option<string> format;
    private readonly Option<string?> shard;

    public RunCommand(Terminal terminal)
        : base("run", "Works out every report and requirement, in base and each scenario.", terminal)
    {
        files = AddArgument<string[]>(
            "FILE",
            "The model, or the Open-PSA .xml files that make up one.",
            ArgumentArity.OneOrMore
        );
        scenarios = AddOption<string[]>("--scenario", "Runs only this scenario. May be repeated.", "S");
        reports = AddOption<string[]>(
            "--report",
            "Works out only this report, and shows all its rows. May be repeated.",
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
        string[] paths = call.GetRequiredValue(files);
        if (paths.Length > 1 && !paths.All(Model.IsXml))
            return Terminal.Refuse("'relia run' takes one .rel file; only Open-PSA .xml files can be given together");
        RunOptions Options(IProgress<RunProgress> progress) =>
            new()
            {
                Scenarios = call.GetValue(scenarios) ?? [],
                Reports = call.GetValue(reports) ?? [],
                Settings = Settings(call),
                Progress = progress,
            };
        if (call.GetValue(shard) is { } share)
            return RunShard(call, share, paths, Options);
        var run = Working(progress =>
            (paths.Length > 1 ? Model.Import(paths) : Load(call, paths[0])).Run(
                Options(progress),
                Terminal.Cancellation
            )
        );
        return RunOutput.Write(run, call.GetValue(format)!, call.GetValue(reports)?.Length ?? 0, Terminal);
    }

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private int RunShard(
        ParseResult call,
        string share,
        string[] paths,
        Func<IProgress<RunProgress>, RunOptions> options
    )
    {
        if (
            Array.ConvertAll(share.Split('/'), Whole) is not [>= 1 and var number, <= Shard.Most and var count]
            || number > count
        )
            return Terminal.Refuse(
                $"--shard takes i/n, with i from 1 to n and n at most {Shard.Most:N0}, as in 2/8; not '{share}'"
            );
        if (call.GetValue(format) is not ("text" or "json"))
            return Terminal.Refuse($"a part is always JSON; give --format {call.GetValue(format)} to 'relia merge'");

        var (packing, ledger) = (new Files.RecordingWorkspace(paths[0], Root(call)), new Ledger());
        var (used, diagnostics) = Working(progress =>
            options(progress) is var chosen
                ? (
                    chosen,
                    Model
                        .Load(paths, packing)
                        .Use(
                            chosen,
                            session => session.Share(new ShardWork(new Shard(number, count), ledger)),
                            all => all,
                            Terminal.Cancellation
                        )
                )
                : default
        );
        if (ExitStatus.Of(diagnostics) == ExitStatus.Error)
            return RunOutput.Write(new RunResult([], [], diagnostics), call.GetValue(format)!, 0, Terminal);
        Terminal.WriteJson(
            new ShardPart(
                new Shard(number, count),
                App.Version,
                ShardPart.Fingerprint(packing.Files.Values, used),
                paths,
                used,
                number == 1 ? packing.Files : [],
                ledger.ToBytes()
            ).Write
        );
        return ExitStatus.Success;
    }
}
