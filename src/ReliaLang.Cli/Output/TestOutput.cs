using System.Xml;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Text;

namespace ReliaLang.Cli.Output;

internal static class TestOutput
{
    private static readonly XmlWriterSettings XmlLayout = new()
    {
        Indent = true,
        NewLineChars = "\n",
        OmitXmlDeclaration = true,
    };

    public static void Write(TestOutcome outcome, Terminal terminal)
    {
        string verdict = outcome.HasPassed ? terminal.Styled("ok  ", Tone.Good) : terminal.Styled("FAIL", Tone.Bad);
        terminal.Out.WriteLine($"{verdict} {Diagnostic.Printable($"{outcome.Path}: {Summary(outcome)}")}");
        if (IntervalNote(outcome) is { } note)
            terminal.Out.WriteLine($"     {note}");
        if (Details(outcome) is { Count: > 0 } details)
        {
            terminal.Out.WriteLine();
            TextOutput.Write(details, terminal);
            terminal.Out.WriteLine();
        }
        terminal.Out.Flush();
    }

    public static void WriteJUnit(List<TestOutcome> outcomes, TextWriter output)
    {
        (string, object)[] counts =
        [
            ("name", "relia"),
            ("tests", outcomes.Count),
            ("failures", outcomes.Count(each => each.HasFailed)),
            ("errors", outcomes.Count(each => each.HasErrors)),
        ];
        output.WriteLine("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        using (var xml = XmlWriter.Create(output, XmlLayout))
        {
            Open(xml, "testsuites", counts);
            Open(xml, "testsuite", counts);
            foreach (var outcome in outcomes)
                WriteCase(xml, outcome);
        }
        output.WriteLine();
    }

    private static void WriteCase(XmlWriter xml, TestOutcome outcome)
    {
        Open(xml, "testcase", ("classname", "relia"), ("name", outcome.Path), ("file", outcome.Path));
        if (!outcome.HasPassed)
        {
            Open(xml, outcome.HasErrors ? "error" : "failure", ("message", Summary(outcome)));
            xml.WriteString(FitForXml(string.Join('\n', outcome.Diagnostics) + TextOutput.Plain(Details(outcome))));
            xml.WriteEndElement();
        }
        if (IntervalNote(outcome) is { } note)
            xml.WriteElementString("system-out", note);
        xml.WriteEndElement();
    }

    private static void Open(XmlWriter xml, string element, params (string Name, object Value)[] attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
            xml.WriteAttributeString(name, FitForXml($"{value}"));
    }

    private static string FitForXml(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter => !letter.IsBmp || XmlConvert.IsXmlChar((char)letter.Value) ? $"{letter}" : "\uFFFD")
        );

    private static string Summary(TestOutcome outcome)
    {
        if (outcome.HasErrors)
            return "it has errors";
        string summary = SnapshotSummary(outcome);
        return outcome.Unmet.Count == 0
            ? summary
            : $"{summary}; {Wording.Count(outcome.Unmet.Count, "requirement")} not met";
    }

    private static string SnapshotSummary(TestOutcome outcome)
    {
        string file = Snapshot.PathFor(outcome.Path);
        string values = Wording.Count(outcome.Figures, "value");
        if (outcome.LacksSnapshot)
            return $"there is no snapshot {file}; 'relia test --accept' writes it";
        if (outcome.WasWritten)
            return $"wrote {values} to {file}";
        if (outcome.Moved.Count == 0)
            return values;
        string moved = Wording.Count(outcome.Moved.Count, "value");
        return $"the snapshot differs in {moved}; if that is meant, run 'relia test --accept'";
    }

    private static string? IntervalNote(TestOutcome outcome)
    {
        if (outcome.ByInterval == 0)
            return null;
        string them = outcome.ByInterval == 1 ? "it" : "them";
        return $"{Wording.Count(outcome.ByInterval, "value")} compared within ±, as the random numbers have changed; "
            + $"'relia test --accept' renews {them}";
    }

    private static List<Section> Details(TestOutcome outcome)
    {
        var sections = new List<Section>();
        if (outcome.Moved.Count > 0)
            sections.Add(DiffOutput.Moved(null, outcome.Moved));
        var unmet = new RunResult([], outcome.Unmet, []);
        sections.AddRange(new ResultLayout(unmet, int.MaxValue, showsAllRows: false).Requirements());
        return sections;
    }
}
