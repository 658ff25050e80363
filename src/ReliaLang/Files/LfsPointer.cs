using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace ReliaLang.Files;

/// <summary>The few lines that Git LFS leaves in place of a large file.</summary>
internal sealed partial record LfsPointer(string Hash, long Size)
{
    private const int LongestPointer = 1024;

    public static LfsPointer? In(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > LongestPointer || !bytes.StartsWith("version https://git-lfs"u8))
            return null;
        var match = Lines().Match(Encoding.ASCII.GetString(bytes));
        return new LfsPointer(match.Groups[1].Value, match.Success ? long.Parse(match.Groups[2].ValueSpan) : -1);
    }

    /// <summary>
    /// The content, from the store of a repository or from a file that still has it; null if neither does.
    /// </summary>
    public byte[]? Find(string gitFolder, string checkedOut)
    {
        if (Size < 0)
            return null;
        string stored = Path.Combine(gitFolder, "lfs", "objects", Hash[..2], Hash[2..4], Hash);
        return ((string[])[stored, checkedOut])
            .Where(path => File.Exists(path) && new FileInfo(Workspace.RealPath(path)).Length == Size)
            .Select(path => Size == 0 ? [] : File.ReadAllBytes(path))
            .FirstOrDefault(bytes => Convert.ToHexStringLower(SHA256.HashData(bytes)) == Hash);
    }

    [GeneratedRegex(@"oid sha256:([0-9a-f]{64})\s+size ([0-9]{1,18})")]
    private static partial Regex Lines();
}
