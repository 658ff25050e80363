using System.Globalization;
using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Sheets;

/// <summary>The encodings of text that is not Unicode, and which of them some bytes look like.</summary>
internal static class CodePages
{
    private const int BytesSampled = 1 << 20;

    /// <summary>For each code page, the letters beyond ASCII of each language that is written in it.</summary>
    private static readonly (int Number, string[] Alphabets)[] OneByte =
    [
        (1250, ["áäčďéěíĺľňóôŕřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüßé"]),
        (1252, ["äöüßé", "àâçéèêëîïôœùûü", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "æøåäöé", "áðéíóúýþæö"]),
        (1251, ["абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґўђјљњћџ"]),
        (1253, ["αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐ"]),
        (1254, ["çğıİöşüâîû"]),
        (1257, ["ąčęėįšųūž", "āčēģīķļņšūž", "äöüõšž"]),
        (852, ["áäčďéěíĺľňóôŕřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű"]),
        (850, ["äöüßé", "àâçéèêëîïôùûü", "áéíóúñü"]),
        (1255, ["אבגדהוזחטיךכלםמןנסעףפץצקרשת"]),
        (1256, ["ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيپچژگ"]),
    ];

    /// <summary>For each code page, the first bytes of the letters that nearly all texts are made of.</summary>
    private static readonly (int Number, int FirstLead, int LastLead)[] TwoByte =
    [
        (932, 0x81, 0x98),
        (936, 0xA1, 0xD7),
        (949, 0xA1, 0xC8),
        (950, 0xA1, 0xC6),
    ];

    /// <summary>Those that are tried first. Where they agree, a file is read without asking.</summary>
    public static Encoding[] Usual => [Numbered(1250), Numbered(1252)];

    public static Encoding[] Others =>
        [.. OneByte.Skip(2).Select(page => Numbered(page.Number)), .. TwoByte.Select(page => Numbered(page.Number))];

    public static Encoding[] All => [.. Usual, .. Others];

    /// <summary>Whether a different reading in it is too far-fetched to stop a run for.</summary>
    public static bool IsFarFetched(Encoding encoding) =>
        encoding.CodePage is not ((>= 1250 and <= 1254) or 1257 or 852);

    public static string NameOf(Encoding encoding) =>
        encoding.WebName.StartsWith("windows-", StringComparison.Ordinal) ? encoding.WebName : $"cp{encoding.CodePage}";

    public static Encoding Named(string name, Location at)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string digits = name.ToLowerInvariant().Replace("windows", "").Replace("cp", "").Replace("ms", "").Trim('-');
        try
        {
            if (int.TryParse(digits, NumberStyles.None, null, out int number) && number > 3)
                return Encoding.GetEncoding(number);
            return Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ModelException(
                DiagnosticKind.BadData,
                $"there is no encoding '{Wording.Short(name)}'",
                "write one such as \"windows-1252\", \"cp932\" or \"utf-8\"",
                at
            );
        }
    }

    /// <summary>Whether every byte means something in it.</summary>
    public static bool CanDecode(Encoding encoding, byte[] bytes)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            strict.GetCharCount(bytes);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    /// <summary>Those under which the bytes look most like the words of one language.</summary>
    public static List<Encoding> Fitting(byte[] bytes, IEnumerable<Encoding> candidates)
    {
        const double Margin = 0.05;
        byte[] sample = Sample(bytes);
        var fits = candidates.Select(encoding => (Encoding: encoding, Fit: Fit(encoding, sample))).ToList();
        double best = fits.Max(each => each.Fit);
        return
        [
            .. fits.Where(each => each.Fit >= best - Margin)
                .OrderByDescending(each => each.Fit)
                .Select(each => each.Encoding),
        ];
    }

    /// <summary>The first cell or so that is not ASCII.</summary>
    public static string Example(byte[] bytes, Encoding encoding)
    {
        var cells = encoding
            .GetString(bytes, 0, Math.Min(bytes.Length, BytesSampled))
            .Split([',', ';', '\t', '\r', '\n']);
        return Wording.Short(Array.Find(cells, cell => !Ascii.IsValid(cell)) ?? "");
    }

    private static Encoding Numbered(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>Whole lines, from the first that is not ASCII.</summary>
    private static byte[] Sample(byte[] bytes)
    {
        int first = Math.Max(0, bytes.AsSpan().IndexOfAnyInRange((byte)0x80, (byte)0xFF));
        var rest = bytes.AsSpan(Math.Max(0, first - 1));
        if (rest.Length <= BytesSampled)
            return [.. rest];
        return [.. rest[..(rest[..BytesSampled].LastIndexOfAny((byte)'\n', (byte)'\r') + 1)]];
    }

    /// <summary>From 0 to 1, the share of the letters beyond ASCII that are no surprise.</summary>
    private static double Fit(Encoding encoding, byte[] sample)
    {
        if (!CanDecode(encoding, sample))
            return 0;
        string text = $"  {encoding.GetString(sample)}  ";
        int[] places = [.. Enumerable.Range(0, text.Length).Where(place => !char.IsAscii(text[place]))];
        if (places.Length == 0)
            return 1;
        double Share(Func<int, bool> isLikely) => (double)places.Count(isLikely) / places.Length;
        if (Array.Find(OneByte, page => page.Number == encoding.CodePage).Alphabets is { } alphabets)
            return alphabets.Max(alphabet => Share(place => IsLikely(text, place, alphabet)));
        var (_, firstLead, lastLead) = Array.Find(TwoByte, page => page.Number == encoding.CodePage);
        return Share(place =>
            encoding.GetBytes($"{text[place]}") is [var lead, _]
            && lead >= firstLead
            && lead <= lastLead
            && !(char.IsAsciiLetterLower(text[place - 1]) || char.IsAsciiLetterLower(text[place + 1]))
        );
    }

    private static bool IsLikely(string text, int place, string alphabet)
    {
        var (before, letter, after) = (text[place - 1], text[place], text[place + 1]);
        if (!char.IsLetter(letter) || letter == 'µ')
            return "\u00A0°µ€£§±×–—„“”‘’…".Contains(letter)
                && !(letter is not ('’' or '\u00A0' or '–') && char.IsLetter(before) && char.IsLetter(after));
        if (!alphabet.Contains(letter) && !alphabet.Contains(char.ToLowerInvariant(letter)))
            return false;
        if (char.IsUpper(letter) && char.IsLower(before))
            return false;
        // Accented Latin letters stand among plain ones, and the letters of other scripts do not.
        bool isLatin = letter < 'ʰ';
        bool touchesAscii = char.IsAsciiLetter(before) || char.IsAsciiLetter(after);
        return isLatin
            ? touchesAscii || char.IsAsciiLetter(text[place - 2]) || char.IsAsciiLetter(text[place + 2])
            : !touchesAscii;
    }
}
