using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Report;

/// <summary>A picture that is yet to be made.</summary>
/// <param name="Make">Gives the markup and a caption, or null if there turns out to be nothing to see.</param>
internal sealed record Picture(string Title, Func<(string Markup, string Caption)?> Make)
{
    private const int MostOfAKind = 16;

    /// <summary>What to throw to have a line of text stand in for the picture.</summary>
    public static ModelException LeftOut(string reason) => new(DiagnosticKind.PastLimit, reason, "");

    /// <summary>Draws some pictures in turn, so that making one may add others to the sequence.</summary>
    public static string Draw(IEnumerable<Picture> pictures)
    {
        var drawn = new List<string>();
        var rest = new List<string>();
        foreach (var picture in pictures)
        {
            if (drawn.Count == MostOfAKind)
                rest.Add(picture.Title);
            else if (picture.Draw() is { Length: > 0 } markup)
                drawn.Add(markup);
        }
        if (rest.Count > 0)
        {
            string note = $"Not drawn, as the page holds {MostOfAKind} of a kind: {Wording.Series(rest, "and")}.";
            drawn.Add(Html.Text("p", note, "note omitted"));
        }
        return string.Concat(drawn);
    }

    private string Draw()
    {
        Work.Check();
        try
        {
            return Make() is var (markup, caption)
                ? $"<figure>{Html.Text("h4", Title)}{markup}{Html.Text("figcaption", caption)}</figure>\n"
                : "";
        }
        catch (Exception failure) when (failure.AsMistake() is { } mistake)
        {
            return Html.Text("p", $"{Title} is not drawn: {mistake.Message}.", "note omitted");
        }
    }
}
