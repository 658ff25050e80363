using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ReliaLang.Output;

internal enum Tone
{
    Plain,
    Strong,
    Faint,
    Good,
    Doubtful,
    Bad,
}

/// <summary>Writes text and JSON to a stream, in UTF-8 and with the same line ends on every platform.</summary>
internal class OutputWriter(Stream stream)
{
    private const int BufferSize = 1 << 16;

    private static readonly JsonWriterOptions JsonLayout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public TextWriter Out { get; } = new StreamWriter(stream, new UTF8Encoding(false), BufferSize) { NewLine = "\n" };

    public bool ColoursOutput { get; init; }

    /// <summary>The text that some work writes.</summary>
    public static string Capture(Action<OutputWriter> write)
    {
        using var buffer = new MemoryStream();
        var output = new OutputWriter(buffer);
        write(output);
        output.Out.Flush();
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    /// <summary>Wraps a text in the ANSI codes for a tone.</summary>
    public static string Paint(string text, Tone tone)
    {
        string? code = tone switch
        {
            Tone.Plain => null,
            Tone.Strong => "1",
            Tone.Faint => "2",
            Tone.Good => "32",
            Tone.Doubtful => "1;33",
            Tone.Bad => "1;31",
        };
        return code is null || text.Length == 0 ? text : $"\e[{code}m{text}\e[0m";
    }

    /// <summary>A text in its tone, if this output shows colours.</summary>
    public string Styled(string text, Tone tone) => ColoursOutput ? Paint(text, tone) : text;

    public void WriteJson(Action<Utf8JsonWriter> writeFields)
    {
        Out.Flush();
        using (var json = new Utf8JsonWriter(stream, JsonLayout))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        Out.WriteLine();
    }
}
