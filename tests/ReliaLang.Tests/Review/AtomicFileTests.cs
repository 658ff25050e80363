using ReliaLang.Files;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [UnixFact]
    public void A_reader_of_the_old_file_sees_it_whole()
    {
        string path = folder.Write("a.rel", "old");
        using var reader = new StreamReader(path);
        AtomicFile.Write(path, "new"u8);
        Assert.Equal(("old", "new"), (reader.ReadToEnd(), File.ReadAllText(path)));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Root));
    }

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_link_stays_a_link_and_its_file_keeps_its_mode()
    {
        string path = folder.Write("a.rel", "old"),
            link = File.CreateSymbolicLink(folder.PathOf("b.rel"), path).FullName;
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        AtomicFile.Write(link, "new"u8);
        Assert.Equal(
            (path, "new", UnixFileMode.UserRead | UnixFileMode.UserWrite),
            (new FileInfo(link).LinkTarget, File.ReadAllText(path), File.GetUnixFileMode(path))
        );
    }

    [Theory]
    [InlineData("none/a.rel", "its folder does not exist")]
    [InlineData(".", "it is a folder")]
    public void A_failure_says_why_and_leaves_nothing(string name, string cause)
    {
        Assert.Contains(
            cause,
            Assert.Throws<IOException>(() => AtomicFile.Write(folder.PathOf(name), "new"u8)).Message
        );
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
