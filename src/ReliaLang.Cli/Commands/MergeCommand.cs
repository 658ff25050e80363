using System.CommandLine;
using ReliaLang.Cli.Output;
using ReliaLang.Diagnostics;
using ReliaLang.Sharing;

namespace ReliaLang.Cli.Commands;

internal sealed class MergeCommand : ReliaCommand
{
    private readonly Argument<string[]> parts;
    private readonly Option<string> format;

    public MergeCommand(Terminal terminal)
        : base("merge", "Joins the parts from 'run --shard' into the result of one run.", terminal)
    {
        parts = AddArgument<string[]>("PART", "What each shard printed.", ArgumentArity.OneOrMore);
        format = AddFormat(RunOutput.Formats);
    }

    protected override int Run(ParseResult call)
    {
        try
        {
            var (first, ledger) = PartSet.Join(call.GetRequiredValue(parts), App.Version);
            var model = Model.Load(first.Paths, new PackedFiles(first.Paths[0], first.Files));
            var run = Working(progress =>
            {
                var options = new RunOptions(first.Options) { Progress = progress, Jobs = new Replay(ledger) };
                return model.Run(options, Terminal.Cancellation);
            });
            return RunOutput.Write(run, call.GetValue(format)!, first.Options.Reports.Count, Terminal);
        }
        catch (ModelException mistake)
        {
            return Terminal.Refuse(mistake);
        }
    }
}
