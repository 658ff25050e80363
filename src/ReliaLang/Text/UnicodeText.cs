using System.Text;
using System.Text.Unicode;

namespace ReliaLang.Text;

/// <summary>Recognises the Unicode encodings, with or without a byte-order mark.</summary>
internal static class UnicodeText
{
    /// <summary>The encoding and the length of its mark, or null if the bytes are not Unicode.</summary>
    public static (Encoding Encoding, int Mark)? Detect(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [0xFF, 0xFE, 0, 0, ..])
            return (Encoding.UTF32, 4);
        if (bytes is [0xFF, 0xFE, ..])
            return (Encoding.Unicode, 2);
        if (bytes is [0xFE, 0xFF, ..])
            return (Encoding.BigEndianUnicode, 2);

        var (even, odd, sample) = (0, 0, Math.Min(bytes.Length, 4096) & ~1);
        for (int i = 0; i < sample; i += 2)
            (even, odd) = (even + (bytes[i] == 0 ? 1 : 0), odd + (bytes[i + 1] == 0 ? 1 : 0));
        if (odd > sample / 8 && even <= odd / 8)
            return (Encoding.Unicode, 0);
        if (even > sample / 8 && odd <= even / 8)
            return (Encoding.BigEndianUnicode, 0);
        return Utf8.IsValid(bytes) ? (Encoding.UTF8, bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0) : null;
    }

    public static string? Decode(ReadOnlySpan<byte> bytes) =>
        Detect(bytes) is var (encoding, mark) ? encoding.GetString(bytes[mark..]) : null;
}
