using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Docs;

/// <summary>
/// The current directory and the console belong to the whole process, so tests that change them run alone.
/// </summary>
[CollectionDefinition(nameof(RunAlone), DisableParallelization = true)]
public sealed class RunAlone;

/// <summary>
/// A temporary current directory with a copy of models/, so that examples use the paths that a reader would.
/// </summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly string before = Environment.CurrentDirectory;
    private readonly TempFolder folder = new();

    public ScratchFolder()
    {
        foreach (string file in Directory.EnumerateFiles(Checkout.PathOf("models"), "*", SearchOption.AllDirectories))
            folder.Write(Path.GetRelativePath(Checkout.Root, file), File.ReadAllBytes(file));
        Environment.CurrentDirectory = folder.Root;
    }

    public void Save(Example example)
    {
        if (example.FileName is { } name)
            folder.Write(
                name,
                example.Is("append") ? $"{File.ReadAllText(folder.PathOf(name))}\n{example.Text}" : example.Text
            );
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = before;
        folder.Dispose();
    }
}
