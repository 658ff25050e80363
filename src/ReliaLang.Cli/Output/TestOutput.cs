using System.Xml;
using ReliaLang.Cli.Commands;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Text;

namespace ReliaLang.Cli.Output;

internal static class TestOutput
{
    public static void Write(TestOutcome outcome, Terminal terminal)
    {
        bool isBad = outcome.HasFailed || outcome.HasErrors;
        string verdict = isBad ? "FAIL" : "ok  ";
        terminal.Out.WriteLine(
            $"{(terminal.ColoursOutput ? Terminal.Paint(verdict, isBad ? Tone.Bad : Tone.Good) : verdict)} {Diagnostic.Printable($"{outcome.Path}: {Summary(outcome)}")}"
        );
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
        static string Clean(string text) =>
            string.Concat(
                text.EnumerateRunes()
                    .Select(letter =>
                        !letter.IsBmp || XmlConvert.IsXmlChar((char)letter.Value) ? letter.ToString() : "\uFFFD"
                    )
            );
        output.WriteLine("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        using (
            var xml = XmlWriter.Create(
                output,
                new XmlWriterSettings
                {
                    Indent = true,
                    NewLineChars = "\n",
                    OmitXmlDeclaration = true,
                }
            )
        )
        {
            void Open(string element, params (string Name, object Value)[] attributes)
            {
                xml.WriteStartElement(element);
                foreach (var (name, value) in attributes)
                    xml.WriteAttributeString(name, Clean($"{value}"));
            }

            (string, object)[] counts =
            [
                ("name", "relia"),
                ("tests", outcomes.Count),
                ("failures", outcomes.Count(each => each.HasFailed)),
                ("errors", outcomes.Count(each => each.HasErrors)),
            ];
            Open("testsuites", counts);
            Open("testsuite", counts);
            foreach (var outcome in outcomes)
            {
                Open("testcase", ("classname", "relia"), ("name", outcome.Path), ("file", outcome.Path));
                if (outcome.HasErrors || outcome.HasFailed)
                {
                    Open(outcome.HasErrors ? "error" : "failure", ("message", Summary(outcome)));
                    xml.WriteString(Clean(string.Join('\n', outcome.Diagnostics) + TextOutput.Plain(Details(outcome))));
                    xml.WriteEndElement();
                }
                xml.WriteEndElement();
            }
        }
        output.WriteLine();
    }

    private static string Summary(TestOutcome outcome) =>
        outcome.HasErrors
            ? "it has errors"
            : string.Join(
                "; ",
                (
                    (string?[])
                        [
                            outcome.LacksSnapshot
                                ? $"there is no snapshot {Snapshot.PathFor(outcome.Path)}; 'relia test --accept' writes it"
                            : outcome.WasWritten
                                ? $"wrote {Wording.Count(outcome.Figures, "value")} to {Snapshot.PathFor(outcome.Path)}"
                            : outcome.Moved.Count > 0
                                ? $"the snapshot differs in {Wording.Count(outcome.Moved.Count, "value")}; if that is meant, run 'relia test --accept'"
                            : Wording.Count(outcome.Figures, "value"),
                            outcome.Unmet.Count > 0
                                ? $"{Wording.Count(outcome.Unmet.Count, "requirement")} not met"
                                : null,
                        ]
                ).OfType<string>()
            );

    private static List<Section> Details(TestOutcome outcome) =>
        [
            .. outcome.Moved.Count == 0 ? [] : (Section[])[DiffOutput.Moved(null, outcome.Moved)],
            .. new ResultLayout(new RunResult([], outcome.Unmet, []), int.MaxValue, showsAllRows: false).Requirements(),
        ];
}
