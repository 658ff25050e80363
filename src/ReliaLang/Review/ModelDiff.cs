using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Running;
using ReliaLang.Syntax;

namespace ReliaLang.Review;

/// <summary>What changed between two models: in their inputs, in their results, and through which input.</summary>
internal sealed class ModelDiff
{
    /// <summary>Each takes a run of its own.</summary>
    public const int MostChangesTakenAlone = 20;

    public required RunResult Old { get; init; }

    public required RunResult New { get; init; }

    public List<InputChange> Inputs { get; init; } = [];

    /// <summary>Largest first.</summary>
    public List<Movement> Results { get; init; } = [];

    public List<Movement> Requirements { get; init; } = [];

    /// <summary>
    /// For each input that can act, the figures of the old model with that change alone; null where it makes no sound
    /// model.
    /// </summary>
    public List<(InputChange Change, Dictionary<(string, string), Figure>? Figures)> Alone { get; } = [];

    public static ModelDiff Compare(Side old, Side now, RunOptions options)
    {
        if (now.Run.HasErrors)
            return new ModelDiff { Old = old.Run, New = now.Run };

        // Against a model with errors, every result is new and no input is known to have changed.
        var inputs = old.Run.HasErrors ? [] : InputChanges.Between(old.Session, now.Session);
        var moved = Movement.Between(
            old.Run.HasErrors ? [] : Figure.Of(old.Run),
            Figure.Of(now.Run),
            Figure.UsualTolerance
        );
        var diff = new ModelDiff
        {
            Old = old.Run,
            New = now.Run,
            Inputs = inputs,
            Results = [.. moved.Where(each => !each.Either.IsRequirement).OrderByDescending(Prominence)],
            Requirements = moved.FindAll(each => each.Either.IsRequirement),
        };
        var acting = inputs.FindAll(change => change.Acts);
        if (acting.Count is > 1 and <= MostChangesTakenAlone && moved.Exists(each => each.Relative is not null))
        {
            foreach (var change in acting)
                diff.Alone.Add((change, RunAlone(old.Session!.Model, now.Session!.Model, change, inputs, options)));
        }
        return diff;
    }

    /// <summary>Numbers rank by how far they moved. Other changes follow, and last what was added or removed.</summary>
    private static double Prominence(Movement movement)
    {
        if (movement.Relative is { } change)
            return Math.Max(Math.Abs(change), Math.Abs(movement.OfComplement?.Relative ?? 0));
        return movement.Old is null || movement.New is null ? -2 : -1;
    }

    /// <summary>Runs the old model with one change, and with the new names that the change may use.</summary>
    private static Dictionary<(string, string), Figure>? RunAlone(
        BoundModel old,
        BoundModel now,
        InputChange change,
        List<InputChange> all,
        RunOptions options
    )
    {
        var replaced = now.OfKind(DeclarationKind.Param)
            .Where(param =>
                change is { Kind: DeclarationKind.Scenario, Patched.Body: { } body }
                && body.Entries.Any(entry => entry.Label?.Text == param.Name)
            );
        var wanted = change.After is null ? [] : Dependencies.Reach([change.After, .. replaced]);
        var added = all.Where(each => each.Before is null && wanted.Contains(each.After!))
            .Select(each => each.After!)
            .ToList();
        var home = change.Before?.File ?? old.Main;
        var diagnostics = new DiagnosticBag();
        SyntaxTree Patch(Text.SourceText source)
        {
            if (old.Files.FirstOrDefault(file => file.Tree.Source.Path == source.Path) is not { } file)
                return Parser.Parse(source, diagnostics);
            var kept = file
                .Tree.Declarations.Select(declaration =>
                    ReferenceEquals(declaration, change.Before?.Syntax) ? change.Patched : declaration
                )
                .OfType<DeclarationSyntax>();
            var libraries = now
                .Files.SelectMany(each => each.Tree.Declarations)
                .Where(each =>
                    each.Kind == DeclarationKind.Import
                    && each.File!.Path.Value.StartsWith("std/", StringComparison.Ordinal)
                );
            return file.Tree with
            {
                Declarations =
                [
                    .. kept,
                    .. file == home ? libraries.Concat(added.Select(symbol => symbol.Syntax)) : [],
                ],
            };
        }

        var newSources = now.Files.Select(file => file.Tree.Source).ToHashSet();
        var mixed = new BoundModel(old.Main.Tree.Source, old.Workspace, old.Prelude, diagnostics, Patch)
        {
            FilesOf = source => newSources.Contains(source) ? now.Workspace : old.Workspace,
        };
        var run = new Session(mixed, options, diagnostics).Run();
        return run.HasErrors ? null : Figure.Of(run).ToDictionary(figure => figure.Key);
    }

    /// <param name="Session">Null if there is no model, or it could not be read.</param>
    public sealed record Side(Session? Session, RunResult Run);
}
