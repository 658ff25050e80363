using System.Text.RegularExpressions;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Exchange;

/// <summary>Writes and runs small Open-PSA models.</summary>
internal static partial class Mef
{
    /// <summary>The contents start on line 2.</summary>
    public static string Document(string contents) =>
        $"<opsa-mef><define-fault-tree name='tree'>\n{contents}\n</define-fault-tree></opsa-mef>";

    public static string Gate(string name, string formula) => $"<define-gate name='{name}'>{formula}</define-gate>";

    public static string Event(string name, string value, string role = "public") =>
        $"<define-basic-event name='{name}' role='{role}'>{Floats(value)}</define-basic-event>";

    /// <summary>Turns each bare number into a float element.</summary>
    public static string Floats(string expression) => BareNumber().Replace(expression, "<float value='$0'/>");

    public static RunResult Run(params string[] documents)
    {
        using var folder = new TempFolder();
        return Model.Import([.. documents.Select((text, index) => folder.Write($"part{index + 1}.xml", text))]).Run();
    }

    /// <summary>
    /// The probability of the gate "top", which the formatted text that 'import' writes must give too.
    /// </summary>
    public static double Top(string document)
    {
        using var folder = new TempFolder();
        string path = folder.Write("tree.xml", document);
        double direct = Model.Load(path).Run()["top_probability"].Number;
        string imported = Relia.Run("import", path).Output;
        Assert.Equal(direct, Rel.Run(imported)["top_probability"].Number);
        Assert.Equal(new Outcome(0, "", ""), Relia.On(imported, "fmt", "--check"));
        return direct;
    }

    [GeneratedRegex(@"(?<=^|[> ])-?\d[\d.e-]*(?=$|[< ])")]
    private static partial Regex BareNumber();
}
