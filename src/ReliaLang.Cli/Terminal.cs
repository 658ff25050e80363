using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ReliaLang.Cli;

internal enum Tone
{
    Plain,
    Strong,
    Faint,
    Good,
    Doubtful,
    Bad,
}

/// <summary>Where a command writes, and what that place can show.</summary>
internal sealed class Terminal(Stream output, TextWriter errors)
{
    public const int UsualWidth = 120;

    public TextWriter Out { get; } = new StreamWriter(output, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };

    public TextWriter Errors { get; } = errors;

    public bool ColoursOutput { get; init; }

    public bool ColoursErrors { get; init; }

    public bool ShowsProgress { get; init; }

    public int Width { get; init; } = UsualWidth;

    public CancellationToken Cancellation { get; init; }

    public static string Paint(string text, Tone tone) =>
        tone == Tone.Plain || text.Length == 0
            ? text
            : $"\e[{tone switch { Tone.Strong => "1", Tone.Faint => "2", Tone.Good => "32", Tone.Doubtful => "1;33", _ => "1;31" }}m{text}\e[0m";

    public void WriteJson(Action<Utf8JsonWriter> writeFields)
    {
        Out.Flush();
        using (
            var json = new Utf8JsonWriter(
                output,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        Out.WriteLine();
    }

    public void Show(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
        {
            var tone = diagnostic.Severity == Severity.Error ? Tone.Bad : Tone.Doubtful;
            Errors.WriteLine(
                diagnostic.Render(
                    (text, isEmphasis) => ColoursErrors ? Paint(text, isEmphasis ? tone : Tone.Faint) : text
                )
            );
        }
    }

    public int Refuse(Diagnostics.ModelException mistake) => Refuse($"{mistake.Message}; {mistake.Help}");

    /// <summary>Reports a mistake in the call itself.</summary>
    public int Refuse(string message)
    {
        Errors.WriteLine($"{(ColoursErrors ? Paint("error", Tone.Bad) : "error")}: {Diagnostic.Printable(message)}");
        return ExitStatus.Error;
    }
}

internal static class ExitStatus
{
    public const int Success = 0,
        Failed = 1,
        Error = 2,
        Interrupted = 130;

    public static int Of(IEnumerable<Diagnostic> diagnostics, bool hasFailed = false) =>
        diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error) ? Error
        : hasFailed ? Failed
        : Success;
}
