using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace ReliaLang.Tests.Review;

/// <summary>
/// Runs the jobs of a GitHub workflow on a local repository, each in a fresh folder. Shell steps run as they are.
/// The actions, 'dotnet' and 'gh' are stand-ins, and relia is on the path only once a job has installed it.
/// </summary>
internal sealed partial class WorkflowRunner : IDisposable
{
    private const string Dotnet = """
        #!/bin/sh
        set -eu
        case $1 in
          pack) ls "$2"/*.csproj && mkdir -p "$4" ;;
          tool) [ -d "$6" ] && cp "$HUB/relia" "$RUNNER_TEMP/bin/relia" ;;
        esac
        """;

    /// <summary>Keeps the comments of pull request 7 in a file.</summary>
    private const string Gh = """
        #!/bin/bash
        set -eu
        store=$HUB/comments.json
        if [ "$2" != --silent ]; then
          [ "$2" = repos/o/r/issues/7/comments ] && exec jq -r "$5" "$store"
          exit 1
        fi
        case "$4 $5" in
          "POST repos/o/r/issues/7/comments")
            edit='. + [{id: (length + 1), user: {login: "github-actions[bot]"}, body: $body}]' ;;
          "PATCH repos/o/r/issues/comments/"*) edit="map(if .id == ${5##*/} then .body = \$body else . end)" ;;
        esac
        jq --rawfile body "${7#body=@}" "$edit" "$store" > "$store.new"
        mv "$store.new" "$store"
        """;

    private readonly Repository hub = new();
    private readonly Repository origin;
    private int runs;

    public WorkflowRunner(Repository origin)
    {
        this.origin = origin;
        hub.Script("bin/dotnet", Dotnet);
        hub.Script("bin/gh", Gh);
        hub.Script("relia", $"#!/bin/sh\nexec '{string.Join("' '", Repository.Launcher)}' \"$@\"\n");
        hub.Files.Write("src/ReliaLang.Cli/ReliaLang.Cli.csproj", "");
        hub.Commit();
        origin.Git("-c", "protocol.file.allow=always", "submodule", "add", hub.Files.Root, "tools/relialang");
    }

    public string CommentsFile => hub.Files.PathOf("comments.json");

    public string Summary => File.ReadAllText(hub.Files.PathOf("summary.md"));

    public void Dispose() => hub.Dispose();

    /// <returns>The first step that fails; null if none does.</returns>
    public string? Run(string workflow)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(workflow));
        hub.Files.Write("summary.md", "");
        foreach (var job in ((YamlMappingNode)yaml.Documents[0].RootNode["jobs"]).Children.Values)
        {
            var shards = At(job, "strategy", "matrix", "shard") as YamlSequenceNode ?? new YamlSequenceNode("");
            if (
                shards.Select(shard => RunJob(job, $"{shard}")).FirstOrDefault(failure => failure is not null) is
                { } failed
            )
                return failed;
        }
        return null;
    }

    private static YamlNode? At(YamlNode? node, params string[] path) =>
        path.Aggregate(node, (outer, key) =>
            outer is YamlMappingNode map && map.Children.TryGetValue(key, out var inner) ? inner : null
        );

    /// <summary>What an action does, as a shell script.</summary>
    private static string StandIn(YamlNode step)
    {
        string? With(string name) => At(step, "with", name)?.ToString();
        string depth = With("fetch-depth") == "0" ? "" : $"--depth={With("fetch-depth") ?? "1"}";
        string submodules = With("submodules") is "true" or "recursive" ? "--recurse-submodules" : "";
        return $"{step["uses"]}".Split('@')[0] switch
        {
            "actions/checkout" => $"git -c protocol.file.allow=always clone {depth} {submodules} \"file://$ORIGIN\" .",
            "actions/setup-dotnet" => "cp \"$HUB/bin/dotnet\" \"$RUNNER_TEMP/bin\"",
            "actions/upload-artifact" => $"mkdir -p \"$HUB/kept\" && cp {With("path")} \"$HUB/kept\"",
            "actions/download-artifact" when With("merge-multiple") == "true" =>
                $"cp \"$HUB\"/kept/{With("pattern")} .",
            var other => throw new InvalidOperationException($"No stand-in for {other}."),
        };
    }

    private string? RunJob(YamlNode job, string shard)
    {
        string temp = hub.Files.PathOf($"run{++runs}");
        hub.Script($"{temp}/bin/gh", Gh);
        hub.Script($"{temp}/bin/dotnet", "#!/bin/sh\nexit 1\n");
        Directory.CreateDirectory($"{temp}/work");
        var context = new Dictionary<string, string>
        {
            ["github.token"] = "token",
            ["github.repository"] = "o/r",
            ["github.event.number"] = "7",
            ["matrix.shard"] = shard,
        };
        string Filled(object text) => Expression().Replace($"{text}", found => context[found.Groups[1].Value]);
        foreach (var step in (YamlSequenceNode)job["steps"])
        {
            var own = (At(step, "env") as YamlMappingNode ?? []).Select(each => $"{each.Key}={Filled(each.Value)}");
            var outcome = hub.Start([
                "env",
                "-C",
                $"{temp}/work",
                $"PATH={temp}/bin:{hub.SearchPath}",
                $"HUB={hub.Files.Root}",
                $"ORIGIN={origin.Files.Root}",
                $"RUNNER_TEMP={temp}",
                $"GITHUB_STEP_SUMMARY={hub.Files.PathOf("summary.md")}",
                .. own,
                "bash",
                "-e",
                "-c",
                Filled(At(step, "run")?.ToString() ?? StandIn(step)),
            ]);
            if (outcome.Status != 0)
                return $"{At(step, "name") ?? At(step, "uses") ?? step["run"]}: {outcome}";
        }
        return null;
    }

    [GeneratedRegex(@"\$\{\{ (\S+) \}\}")]
    private static partial Regex Expression();
}
