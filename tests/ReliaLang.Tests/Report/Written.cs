using System.Xml.Linq;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Report;

/// <summary>
/// A report, with its body read as XML, which also shows that every tag is closed and all text is escaped.
/// </summary>
internal sealed record Written(Outcome Outcome, string Html)
{
    public XElement Body { get; } =
        XElement.Parse(
            Html[Html.IndexOf("<body>", StringComparison.Ordinal)..Html.IndexOf("</html>", StringComparison.Ordinal)]
        );

    public string[] Omitted => [.. Styled(Body, "omitted").Select(line => line.Value)];

    public static Written Of(string model, params string[] options)
    {
        using var folder = new TempFolder();
        return In(folder, model, options);
    }

    public static Written In(TempFolder folder, string model, params string[] options)
    {
        var outcome = folder.Hide(
            Relia.Run(["report", folder.Write("model.rel", model), "-o", folder.PathOf("out.html"), .. options])
        );
        Assert.True(outcome.Status < 2, outcome.ToString());
        return new Written(outcome, File.ReadAllText(folder.PathOf("out.html")));
    }

    public static IEnumerable<XElement> Styled(XElement within, string style) =>
        within.Descendants().Where(each => each.Attribute("class")?.Value.Split(' ').Contains(style) == true);

    public static string[] Texts(XElement within, string tag = "text") =>
        [.. within.Descendants(tag).Select(each => each.Value)];

    public XElement Section(string id) =>
        Assert.Single(Body.Descendants("section"), section => section.Attribute("id")!.Value == id);

    public XElement Figure(string title) =>
        Assert.Single(Body.Descendants("figure"), figure => figure.Element("h4")!.Value == title);
}
