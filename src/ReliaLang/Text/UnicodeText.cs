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

        // In UTF-16 with no mark, Latin letters leave a zero in every other byte.
        const int SampleBytes = 4096;
        int sample = Math.Min(bytes.Length, SampleBytes) & ~1;
        int evenZeros = 0;
        int oddZeros = 0;
        for (int i = 0; i < sample; i += 2)
        {
            if (bytes[i] == 0)
                evenZeros++;
            if (bytes[i + 1] == 0)
                oddZeros++;
        }
        if (oddZeros > sample / 8 && evenZeros <= oddZeros / 8)
            return (Encoding.Unicode, 0);
        if (evenZeros > sample / 8 && oddZeros <= evenZeros / 8)
            return (Encoding.BigEndianUnicode, 0);
        if (!Utf8.IsValid(bytes))
            return null;
        return (Encoding.UTF8, bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0);
    }

    public static string? Decode(ReadOnlySpan<byte> bytes) =>
        Detect(bytes) is var (encoding, mark) ? encoding.GetString(bytes[mark..]) : null;
}
