using System.Text;

namespace ReliaLang.Tests.Support;

/// <summary>A folder for one test's files. Tests run side by side, so none may change the current folder.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("relia-").FullName;

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(Root, name));

    /// <summary>Writes a file and returns its full path.</summary>
    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        string path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    /// <summary>Takes this folder's random name out of what a command printed.</summary>
    public Outcome Hide(Outcome outcome) =>
        outcome with
        {
            Output = Hide(outcome.Output),
            Errors = Hide(outcome.Errors),
        };

    public string Hide(string text)
    {
        string prefix = Root + Path.DirectorySeparatorChar;
        return text.Replace(prefix, "").Replace(prefix.Replace(@"\", @"\\"), "");
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
