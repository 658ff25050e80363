using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Sharing;

/// <param name="Number">From 1.</param>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 1024;

    public bool Owns(int index) => index % Count == Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}

/// <summary>
/// One shard's share of a run. The model is walked as in a check, so no result is ever used here: each job that is this
/// shard's is done on the side and entered in the ledger. A job that needs another's result is left for the merge.
/// </summary>
internal sealed class ShardWork(Shard shard, Ledger ledger) : IJobRunner
{
    private readonly HashSet<string> met = [];
    private int splitJobs;

    /// <summary>The place of the scenario being walked.</summary>
    public int Scenario { get; set; }

    public Value Run(Builtin function, Arguments call)
    {
        var evaluator = call.Evaluator;
        var pending = function.Run(call);
        if (evaluator.Mode != Mode.Check || pending is Unknown || JobKey.Of(call) is not { } key || !met.Add(key))
            return pending;
        // Successive jobs start at successive shards, so that jobs of a few blocks each are spread too.
        var share = call.Has("samples") ? new Share(ledger, key, shard, splitJobs++, evaluator) : null;
        if (share is null && !shard.Owns(Scenario))
            return pending;

        var outer = evaluator.Diagnostics;
        long steps = evaluator.Frame.Steps;
        var heard = new DiagnosticBag();
        evaluator.Diagnostics = heard;
        evaluator.Mode = Mode.Solve;
        evaluator.Blocks = share ?? SampleBlocks.AllHere;
        var (value, trace) = evaluator.Traced(() => evaluator.Guarded(call.At, () => function.Run(call)));
        evaluator.Diagnostics = outer;
        evaluator.Mode = Mode.Check;
        evaluator.Blocks = SampleBlocks.AllHere;
        evaluator.Frame.Steps = steps;
        if (share is { HasRun: true })
            ledger.AddMethods(key, trace.Methods & ~(Methods.NothingSeen | Methods.Doubtful));
        else
            Enter(key, value, trace, heard, evaluator);
        return pending;
    }

    private void Enter(string key, Value value, Trace trace, DiagnosticBag heard, Evaluator evaluator)
    {
        Remark[] remarks =
        [
            .. heard.Reports.Select(each => new Remark(
                each.Kind.Code,
                evaluator.Model.IndexOf(each.At.Source),
                each.At.Start,
                each.At.End,
                each.Message,
                each.Help,
                each.Subject
            )),
        ];
        if (
            !heard.HasErrors
            && !heard.IsFull
            && Array.TrueForAll(remarks, remark => remark.File >= 0)
            && ValueCodec.Encode(value) is { } bytes
        )
            ledger.Outcomes[key] = new Outcome(bytes, trace.Methods, trace.Params.ToByteArray(), remarks);
    }

    private sealed class Share(Ledger ledger, string job, Shard shard, int offset, Evaluator evaluator) : SampleBlocks
    {
        private int run = -1;

        public bool HasRun => run >= 0;

        protected override int[] Start(double[]?[] found)
        {
            run++;
            return [.. Enumerable.Range(0, found.Length).Where(block => shard.Owns(block + offset))];
        }

        protected override double[] Work(int block, Func<double[]> work)
        {
            var before = (evaluator.Diagnostics.Reports.Count, evaluator.Trace);
            double[] figures = work();
            // A block that leaves more than figures behind, such as a first warning, is left for the merge to meet for
            // itself.
            if (before != (evaluator.Diagnostics.Reports.Count, evaluator.Trace))
                return figures;
            lock (ledger.Blocks)
                ledger.Blocks[(job, run, block)] = figures;
            return figures;
        }
    }
}
