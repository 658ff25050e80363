using ReliaLang.Files;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Analysing;

/// <summary>The open documents, each in its latest edition.</summary>
/// <param name="onEdition">Hears of each new one.</param>
internal sealed class Documents(Action<Edition> onEdition)
{
    private readonly Dictionary<string, Edition> open = [];

    public string[] Folders { get; set; } = [];

    public bool Solves { get; set; } = true;

    public Edition? this[string uri]
    {
        get
        {
            lock (open)
                return open.GetValueOrDefault(uri);
        }
    }

    public void Open(TextDocument document) =>
        Renew(
            document.Uri,
            (
                document.Version,
                new SourceText(
                    Positions.PathOf(document.Uri)
                        ?? Path.Combine(
                            Folders.FirstOrDefault() ?? Path.GetFullPath("."),
                            $"unsaved-{Guid.NewGuid():N}.rel"
                        ),
                    document.Text ?? ""
                )
            )
        );

    public void Change(TextDocument document, Change[] changes)
    {
        if (this[document.Uri] is not { Source: var source })
            return;
        foreach (var (range, text) in changes)
        {
            int start = range is null ? 0 : source.Offset(range.Start),
                end = range is null ? source.Text.Length : Math.Max(start, source.Offset(range.End));
            source = new SourceText(
                source.Path,
                string.Concat(source.Text.AsSpan(0, start), text, source.Text.AsSpan(end))
            );
        }
        Renew(document.Uri, (document.Version, source));
    }

    public void Close(string uri) => Renew(uri, null);

    /// <summary>After something changed on disk.</summary>
    public void RenewAll() => Renew(null, null);

    public void Stop()
    {
        lock (open)
            open.Values.ToList().ForEach(edition => edition.Dispose());
    }

    private static bool MayImport(Edition edition, string path) =>
        !edition.Checked.IsCompletedSuccessfully
        || edition.Checked.Result.Model is not { Main.IsIncomplete: false } model
        || model.Files.Any(file => !file.Tree.Source.IsStandard && Workspace.RealPath(file.Tree.Source.Path) == path);

    /// <summary>Starts on a document, and again on those that import it.</summary>
    private void Renew(string? uri, (int? Version, SourceText Source)? changed)
    {
        List<Edition> started;
        lock (open)
        {
            var old = uri is not null && open.Remove(uri, out var removed) ? removed : null;
            old?.Dispose();
            string? path = (changed?.Source ?? old?.Source) is { } source ? Workspace.RealPath(source.Path) : null;
            var due = open
                .Values.Where(edition => uri is null || (path is not null && MayImport(edition, path)))
                .Select(edition => (edition.Uri, edition.Version, edition.Source))
                .ToList();
            if (changed is var (version, text))
                due.Insert(0, (uri!, version, text));
            var project = new Project(
                Folders,
                due.Concat(open.Values.Select(edition => (edition.Uri, edition.Version, edition.Source)))
                    .DistinctBy(each => Workspace.RealPath(each.Source.Path))
                    .ToDictionary(each => Workspace.RealPath(each.Source.Path), each => (each.Uri, each.Source.Text))
            );
            foreach (var each in due)
                open.GetValueOrDefault(each.Uri)?.Dispose();
            started = due.ConvertAll(each =>
                open[each.Uri] = new Edition(each.Uri, each.Version, each.Source, project, Solves)
            );
        }
        started.ForEach(onEdition);
    }
}
