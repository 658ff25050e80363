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

    public void Open(TextDocument document)
    {
        string path = Positions.PathOf(document.Uri) ?? PathForUnsaved();
        Renew(document.Uri, new Draft(document.Uri, document.Version, new SourceText(path, document.Text ?? "")));
    }

    public void Change(TextDocument document, Change[] changes)
    {
        if (this[document.Uri] is not { Source: var source })
            return;
        foreach (var (range, text) in changes)
        {
            int start = range is null ? 0 : source.Offset(range.Start);
            int end = range is null ? source.Text.Length : Math.Max(start, source.Offset(range.End));
            string changed = string.Concat(source.Text.AsSpan(0, start), text, source.Text.AsSpan(end));
            source = new SourceText(source.Path, changed);
        }
        Renew(document.Uri, new Draft(document.Uri, document.Version, source));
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

    private string PathForUnsaved() =>
        Path.Combine(Folders.FirstOrDefault() ?? Path.GetFullPath("."), $"unsaved-{Guid.NewGuid():N}.rel");

    /// <summary>Starts on a document, and again on those that import it.</summary>
    /// <param name="uri">Null for every document.</param>
    /// <param name="changed">Null if the document is closed.</param>
    private void Renew(string? uri, Draft? changed)
    {
        var started = new List<Edition>();
        lock (open)
        {
            var old = uri is not null && open.Remove(uri, out var removed) ? removed : null;
            old?.Dispose();
            string? path = (changed?.Source ?? old?.Source) is { } source ? Workspace.RealPath(source.Path) : null;
            var affected = open.Values.Where(edition => uri is null || (path is not null && MayImport(edition, path)));
            var due = affected.Select(Draft.Of).ToList();
            if (changed is not null)
                due.Insert(0, changed);

            var project = ProjectOf(due.Concat(open.Values.Select(Draft.Of)));
            foreach (var draft in due)
                open.GetValueOrDefault(draft.Uri)?.Dispose();
            foreach (var draft in due)
            {
                var edition = new Edition(draft.Uri, draft.Version, draft.Source, project, Solves);
                open[draft.Uri] = edition;
                started.Add(edition);
            }
        }
        started.ForEach(onEdition);
    }

    /// <summary>Where one file is open under two names, the first text counts.</summary>
    private Project ProjectOf(IEnumerable<Draft> drafts)
    {
        var texts = new Dictionary<string, (string Uri, string Text)>();
        foreach (var draft in drafts)
            texts.TryAdd(Workspace.RealPath(draft.Source.Path), (draft.Uri, draft.Source.Text));
        return new Project(Folders, texts);
    }

    /// <summary>The text of a document, before work on it starts.</summary>
    private sealed record Draft(string Uri, int? Version, SourceText Source)
    {
        public static Draft Of(Edition edition) => new(edition.Uri, edition.Version, edition.Source);
    }
}
