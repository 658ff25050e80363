using ReliaLang.Text;
using static ReliaLang.Sharing.ShardPart;

namespace ReliaLang.Sharing;

internal static class PartSet
{
    /// <summary>Refuses parts that are not exactly those of one run.</summary>
    /// <returns>The first, and the work of all.</returns>
    public static (ShardPart First, Ledger Ledger) Join(IReadOnlyList<string> paths, string version)
    {
        var seen = new Dictionary<int, string>();
        var work = new SortedList<int, byte[]>();
        ShardPart? earliest = null;
        ShardPart? first = null;
        foreach (string path in paths)
        {
            var part = Read(path);
            earliest ??= part;
            if (part.Version != version)
                throw Refusal(
                    $"'{path}' was made by relia {Wording.Short(part.Version)}, and this is {version}",
                    "use one version for all shards and the merge"
                );
            if (part.Run != earliest.Run)
                throw Refusal(
                    $"'{path}' is from another model than '{paths[0]}', or from other data or options",
                    "run every shard on the same files, with the same --set, --scenario and --report"
                );
            if (part.Shard.Count != earliest.Shard.Count)
                throw Refusal(
                    $"'{path}' is shard {part.Shard}, but '{paths[0]}' is shard {earliest.Shard}",
                    "give the parts of one run only"
                );
            if (!seen.TryAdd(part.Shard.Number, path))
                throw Refusal(
                    $"shard {part.Shard} is doubled, in '{seen[part.Shard.Number]}' and '{path}'",
                    "give each part once"
                );
            work[part.Shard.Number] = part.Work;
            if (part.Shard.Number == 1)
                first = part;
        }
        var missing = Enumerable
            .Range(1, Math.Min(earliest!.Shard.Count, Shard.Most))
            .Except(seen.Keys)
            .Select(number => $"{number}/{earliest.Shard.Count}")
            .ToList();
        if (missing.Count > 0 || first is null)
            throw Refusal(
                missing.Count == 1
                    ? $"shard {missing[0]} is missing"
                    : $"shards {Wording.Series(missing, "and")} are missing",
                "give all the parts; if a job failed, run it again"
            );
        var ledger = new Ledger();
        foreach (byte[] bytes in work.Values)
            ledger.Add(bytes);
        return (first, ledger);
    }
}
