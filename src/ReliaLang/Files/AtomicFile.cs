namespace ReliaLang.Files;

internal static class AtomicFile
{
    /// <summary>
    /// Replaces a file in one step, so that a kill or a full disk leaves the old one whole. A link stays a link.
    /// </summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        string target = Workspace.RealPath(path);
        string draft = Path.Combine(Path.GetDirectoryName(target) ?? ".", $".relia-{Path.GetRandomFileName()}");
        try
        {
            if (Directory.Exists(target))
                throw new IOException("it is a folder");
            if (
                Path.GetDirectoryName(target) is "/dev" or "/dev/pts"
                || target.StartsWith("/proc/", StringComparison.Ordinal)
            )
                throw new IOException("it is a device");
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            if (File.Exists(draft))
                File.Delete(draft);
            string cause = failure switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                ArgumentOutOfRangeException => "it would be larger than the system allows",
                _ => failure.Message.Split(" : ")[0],
            };
            throw new IOException($"cannot write '{path}': {cause}; nothing was changed", failure);
        }
    }
}
