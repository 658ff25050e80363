using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Sheets;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>Chooses the encoding of delimited text, and says so where the file does not settle it.</summary>
internal sealed class EncodingChoice
{
    private const int MostSuggested = 4;

    private readonly string path;
    private readonly byte[] bytes;
    private readonly ColumnRequest[] wanted;

    /// <summary>The code pages under which the header is as good as under the chosen one, which comes first.</summary>
    private readonly List<Encoding> tied = [];

    public EncodingChoice(string path, byte[] bytes, TableRequest request)
    {
        this.path = path;
        this.bytes = bytes;
        wanted = request.Wanted;
        if (UnicodeText.Detect(bytes) is var (unicode, mark))
            Search = Under(unicode, mark);
        else if (request.Encoding is UTF8Encoding || bytes is [0xEF, 0xBB, 0xBF, ..])
            throw NotIn("UTF-8");
        else if (request.Encoding is { } stated)
            Search = CodePages.CanDecode(stated, bytes) ? Under(stated, 0) : throw NotIn(CodePages.NameOf(stated));
        else
            Search = ByHeaders();
    }

    public HeaderSearch Search { get; }

    /// <summary>
    /// Asks if code pages that fit the headers read a text differently, or warns if only less usual ones do.
    /// </summary>
    /// <param name="texts">Those that are read and are not ASCII, with their rows.</param>
    public void Check(IEnumerable<(int Row, string Text)> texts, FileMessages messages)
    {
        if (tied.Count == 0)
            return;
        var chosen = tied[0];
        var distinct = texts.DistinctBy(each => each.Text).ToList();
        (int Row, string Text) FirstDiffering(Encoding other) =>
            distinct.Find(each => Reread(each.Text, other) != each.Text);
        var possible = CodePages.All.Where(KeepsHeaders).ToList();
        foreach (var other in tied.Skip(1))
        {
            if (FirstDiffering(other) is (var row, { } text))
                throw Sheet.Fault(
                    $"{path} is not Unicode, and row {row} reads '{Wording.Short(text)}' in "
                        + $"{CodePages.NameOf(chosen)} but "
                        + $"'{Wording.Short(Reread(text, other))}' in {CodePages.NameOf(other)}",
                    Suggestion(text, possible)
                );
        }
        // The likeliest rival gives the most telling example.
        var rivals = CodePages
            .Fitting(bytes, possible)
            .Concat(possible.Where(other => CodePages.CanDecode(other, bytes)));
        if (rivals.Select(FirstDiffering).FirstOrDefault(each => each.Text is not null) is (var number, { } example))
            messages.Warn(
                $"{path} is not Unicode, and with no 'encoding' it is assumed to be in {CodePages.NameOf(chosen)}, "
                    + $"where row {number} reads '{Wording.Short(example)}'",
                Suggestion(example, possible)
            );
    }

    private HeaderSearch Under(Encoding encoding, int mark) =>
        HeaderSearch.Best(path, DelimitedSheet.Readings(path, bytes, encoding, mark), wanted);

    private HeaderSearch ByHeaders()
    {
        var searches = CodePages.Usual.Select(each => (Encoding: each, Search: Under(each, 0))).ToList();
        if (searches.Max(each => each.Search.Found) < wanted.DistinctBy(request => Heading.Key(request.Header)).Count())
        {
            var readable = CodePages.Others.Where(each => CodePages.CanDecode(each, bytes));
            searches.AddRange(readable.Select(each => (each, Under(each, 0))));
        }
        int most = searches.Max(each => each.Search.Found);
        var best = searches.FindAll(each => each.Search.Found == most);
        tied.AddRange(
            best.Select(each => each.Encoding)
                .Where(each => !CodePages.IsFarFetched(each) || CodePages.IsFarFetched(best[0].Encoding))
        );
        return best[0].Search;
    }

    private string Reread(string text, Encoding other) => other.GetString(tied[0].GetBytes(text));

    private bool KeepsHeaders(Encoding other)
    {
        var header = Search.Header;
        var found = wanted.SelectMany(request => header.Called(request.Header)).Select(header.TextAt);
        return found.All(text => Reread(text, other) == text);
    }

    private string Suggestion(string example, List<Encoding> possible)
    {
        var readings = CodePages
            .Fitting(bytes, possible)
            .DistinctBy(each => Reread(example, each))
            .Take(MostSuggested)
            .Select(each => $"encoding \"{CodePages.NameOf(each)}\" for '{Wording.Short(Reread(example, each))}'");
        return $"say which after the path: {Wording.Series(readings, "or")}";
    }

    private ModelException NotIn(string name)
    {
        var fitting = CodePages.Fitting(bytes, CodePages.All).Take(MostSuggested);
        return Sheet.Fault(
            $"{path} is said to be {name}, but holds bytes that are not",
            "save it again as UTF-8, or state its true encoding; its bytes fit "
                + $"{Wording.Series(fitting.Select(CodePages.NameOf), "and")}"
        );
    }
}
