using System.Numerics;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Sharing;

/// <summary>An ordinary run, which takes from a ledger whatever the shards have done.</summary>
internal sealed class Replay(Ledger ledger) : IJobRunner
{
    /// <summary>How many jobs, and blocks of samples, the shards left undone.</summary>
    public (int Jobs, int Blocks) Left { get; private set; }

    public Value Run(Builtin function, Arguments call)
    {
        var evaluator = call.Evaluator;
        if (evaluator.Mode != Mode.Solve)
            return function.Run(call);
        string? key = JobKey.Of(call);
        if (key is not null && ledger.Outcomes.TryGetValue(key, out var outcome))
        {
            foreach (var remark in outcome.Remarks)
            {
                evaluator.Diagnostics.Report(
                    DiagnosticKind.All.First(kind => kind.Code == remark.Code),
                    new Location(evaluator.Model.Files[remark.File].Tree.Source, remark.Start, remark.End),
                    remark.Message,
                    remark.Help,
                    remark.Subject
                );
            }
            evaluator.Note(new Trace(new BigInteger(outcome.Params), outcome.Methods, Mode.Solve));
            return ValueCodec.Decode(outcome.Value);
        }
        if (key is null || !ledger.SampleMethods.TryGetValue(key, out var methods))
        {
            Left = (Left.Jobs + 1, Left.Blocks);
            return function.Run(call);
        }

        evaluator.Note(methods);
        evaluator.Blocks = new Known(this, ledger, key);
        try
        {
            return function.Run(call);
        }
        finally
        {
            evaluator.Blocks = SampleBlocks.AllHere;
        }
    }

    private sealed class Known(Replay replay, Ledger ledger, string job) : SampleBlocks
    {
        private int run = -1;

        protected override int[] Start(double[]?[] found)
        {
            run++;
            int[] missing =
            [
                .. Enumerable
                    .Range(0, found.Length)
                    .Where(block => !ledger.Blocks.TryGetValue((job, run, block), out found[block])),
            ];
            replay.Left = (replay.Left.Jobs, replay.Left.Blocks + missing.Length);
            return missing;
        }
    }
}
