using System.Globalization;
using System.Text.RegularExpressions;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Reads the statements of a Galileo file. Whatever it does not know is an error.</summary>
internal sealed partial class GalileoReader(SourceText source, DiagnosticBag diagnostics)
{
    private const string InTheLanguage =
        "import the tree without it, and add 'repair:' or 'maintenance' in the .rel model";
    private const int MostPhases = 1000;

    private static readonly Dictionary<string, GalileoKind> Kinds = new()
    {
        ["and"] = GalileoKind.And,
        ["or"] = GalileoKind.Or,
        ["pand"] = GalileoKind.PriorityAnd,
        ["pand-incl"] = GalileoKind.PriorityAnd,
        ["pand<="] = GalileoKind.PriorityAnd,
        ["por"] = GalileoKind.PriorityOr,
        ["por-incl"] = GalileoKind.PriorityOr,
        ["por<="] = GalileoKind.PriorityOr,
        ["wsp"] = GalileoKind.Spare,
        ["csp"] = GalileoKind.Spare,
        ["hsp"] = GalileoKind.Spare,
        ["spare"] = GalileoKind.Spare,
        ["fdep"] = GalileoKind.Dependency,
        ["seq"] = GalileoKind.Sequence,
        ["mutex"] = GalileoKind.Mutex,
    };

    /// <summary>The sets of attributes that say how an event fails.</summary>
    private static readonly string[][] Failures =
    [
        ["lambda"],
        ["lambda", "phases"],
        ["prob"],
        ["rate", "shape"],
        ["mean", "stddev"],
    ];

    private static readonly string[] Ignored = ["cov", "res", "interval"];

    public GalileoWord? Top { get; private set; }

    public List<GalileoElement> Elements { get; } = [];

    [GeneratedRegex(
        """
            \G (?: (?<skip> [\s\uFEFF]+ | //[^\r\n]* | /\*[\s\S]*?\*/ )
                 | " (?<quoted> [^"\r\n]* ) "
                 | [;=]
                 | (?: <= | /(?![/*]) | [^\s";=/] )+ )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token { get; }

    [GeneratedRegex("^(?:(?<k>[0-9]{1,9})of(?<n>[0-9]{1,9})|vot(?<k>[0-9]{1,9}))$")]
    private static partial Regex Vote { get; }

    [GeneratedRegex("^(?:[0-9]*(?:insp|rep)[0-9.e+-]*|ru(?:_f|_p|_nd)?)$")]
    private static partial Regex Upkeep { get; }

    public void Read()
    {
        var statement = new List<GalileoWord>();
        foreach (var word in Words())
        {
            if (word is not { Text: ";", IsQuoted: false })
            {
                statement.Add(word);
                continue;
            }

            try
            {
                ReadStatement(statement);
            }
            catch (ModelException mistake)
            {
                diagnostics.Report(mistake, statement[0].At);
            }
            statement.Clear();
        }
        if (statement.Count > 0)
            throw statement[^1].Bad("the file ends in the middle of a statement", "end each statement with ';'");
    }

    private static double Number(GalileoWord key, GalileoWord value)
    {
        if (
            !double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !double.IsFinite(number)
        )
            throw value.Bad(
                $"'{key.Text}' needs a number, not '{Wording.Short(value.Text)}'",
                "write it as 0.001 or 1e-3"
            );

        (bool isInRange, string range) = key.Text.ToLowerInvariant() switch
        {
            "prob" or "pdep" => (number is >= 0 and <= 1, "between 0 and 1"),
            "phases" => (
                double.IsInteger(number) && number is >= 1 and <= MostPhases,
                $"a whole number from 1 to {MostPhases}"
            ),
            "rate" or "shape" or "stddev" => (number > 0, "above 0"),
            "mean" => (Math.Abs(number) < 700, "the mean of a logarithm"),
            _ => (number >= 0, "at least 0"),
        };
        return isInRange
            ? number
            : throw value.Bad($"'{key.Text}' must be {range}, but it is {value.Text}", "check the number");
    }

    private static bool IsEquals(GalileoWord word) => word is { Text: "=", IsQuoted: false };

    private static GalileoElement GateOf(List<GalileoWord> words)
    {
        var type = words[1];
        string keyword = type.Text.ToLowerInvariant();
        bool hasChance = keyword == "pdep" && words.Count > 3 && IsEquals(words[2]);
        var listed = words[(hasChance ? 4 : 2)..];
        foreach (var sign in listed.Where(IsEquals))
            throw sign.Bad(
                $"'{words[0].Text}' lists its children, so '=' cannot stand here",
                "check that the statement before ends with ';'"
            );

        if (hasChance)
            return new GalileoElement(words[0], GalileoKind.Dependency)
            {
                Listed = listed,
                Probability = Number(type, words[3]),
            };
        if (Kinds.TryGetValue(keyword, out var kind))
            return new GalileoElement(words[0], kind) { Listed = listed };
        if (Vote.Match(keyword) is not { Success: true } vote)
            throw NoGate(type, keyword);

        int threshold = int.Parse(vote.Groups["k"].Value, CultureInfo.InvariantCulture);
        bool hasOtherCount =
            vote.Groups["n"].Success && int.Parse(vote.Groups["n"].Value, CultureInfo.InvariantCulture) != listed.Count;
        if (hasOtherCount || threshold < 1 || threshold > listed.Count)
            throw type.Bad(
                $"'{type.Text}' does not fit the {listed.Count} children of '{words[0].Text}'",
                "in 'KofN', N is the number of children, and K of them must fail"
            );
        return new GalileoElement(words[0], GalileoKind.Vote) { Listed = listed, Threshold = threshold };
    }

    private static ModelException NoGate(GalileoWord type, string keyword)
    {
        if (Upkeep.IsMatch(keyword))
            return type.Bad($"the repair or inspection element '{type.Text}' is not read", InTheLanguage);
        if (keyword is "pand-excl" or "pand<" or "por-excl" or "por<")
            return type.Bad(
                $"the exclusive gate '{type.Text}' is not read",
                $"write '{keyword.Split('-', '<')[0]}', for which failures at one moment are in order"
            );
        if (keyword == "sand")
            return type.Bad(
                "the sequential gate 'sand' is not read",
                "write an 'and', and a 'seq' over the same children"
            );
        return type.Bad(
            $"'{Wording.Short(type.Text)}' is no kind of gate",
            Wording.Suggest(
                keyword,
                Kinds.Keys.Where(kind => kind.All(char.IsLetter)),
                "beside 'KofN' and 'pdep=P', the kinds are"
            )
        );
    }

    private IEnumerable<GalileoWord> Words()
    {
        for (int start = 0, count = 0; start < source.Text.Length; )
        {
            var token = Token.Match(source.Text, start);
            var at = new Location(source, start, start + Math.Max(1, token.Length));
            if (!token.Success)
                throw new GalileoWord("", at).Bad(
                    "this quotation or comment is not closed",
                    "close it with '\"' or '*/'"
                );
            if (++count > Limits.Tokens)
                throw ModelException.PastLimit("the number of words in this file", Limits.Tokens, "split the tree", at);

            start = at.End;
            bool isQuoted = token.Groups["quoted"].Success;
            if (!token.Groups["skip"].Success)
                yield return new GalileoWord(isQuoted ? token.Groups["quoted"].Value : token.Value, at, isQuoted);
        }
    }

    private void ReadStatement(List<GalileoWord> words)
    {
        if (words.Count == 0)
            return;

        var first = words[0];
        string keyword = first.IsQuoted ? "" : first.Text.ToLowerInvariant();
        if (keyword == "toplevel")
            ReadTop(words);
        else if (keyword == "param" && words.Count == 2)
            throw first.Bad(
                $"the symbolic rate '{words[1].Text}' is not read",
                "put a number in its place; the .rel model can then make it a 'param'"
            );
        else if (!FreshNames.CanHold(first.Text))
            throw first.Bad(
                "this name is empty, or has a character that no name can hold",
                "use letters, digits and '_'"
            );
        else if (words.Count == 1)
            throw first.Bad(
                $"'{Wording.Short(first.Text)}' is neither a gate nor an event",
                "add its kind and its children, or 'lambda='"
            );
        else if (
            words.Count > 2
            && IsEquals(words[2])
            && !words[1].Text.Equals("pdep", StringComparison.OrdinalIgnoreCase)
        )
            Elements.Add(EventOf(words));
        else
            Elements.Add(GateOf(words));
    }

    private void ReadTop(List<GalileoWord> words)
    {
        if (words.Count != 2)
            throw words[0].Bad("'toplevel' takes one name", "write 'toplevel \"System\";'");
        if (Top is { } earlier)
            throw words[0].Bad($"the top event is already given, at {earlier.At.From(words[0].At)}", "keep one");
        Top = words[1];
    }

    private GalileoElement EventOf(List<GalileoWord> words)
    {
        var attributes = new Dictionary<string, double>();
        foreach (var attribute in words.Skip(1).Chunk(3))
        {
            if (attribute is not [var key, var sign, var value] || !IsEquals(sign))
                throw attribute[0]
                    .Bad(
                        $"'{Wording.Short(attribute[0].Text)}' is no attribute of '{words[0].Text}'",
                        "write 'name=number', and end the statement with ';'"
                    );
            if (IsKept(key, value) && !attributes.TryAdd(key.Text.ToLowerInvariant(), Number(key, value)))
                throw key.Bad($"'{key.Text}' is given twice", "keep one");
        }

        var given = attributes.Keys.Where(key => key != "dorm").ToHashSet();
        if (!Array.Exists(Failures, given.SetEquals))
        {
            string complaint =
                given.Count == 0
                    ? "does not say how it fails"
                    : $"has {Wording.Quoted(given, "and")}, which make no distribution";
            throw words[0]
                .Bad(
                    $"'{words[0].Text}' {complaint}",
                    "give 'lambda=', 'prob=', 'lambda= phases=', 'rate= shape=' or 'mean= stddev='"
                );
        }
        return new GalileoElement(words[0], GalileoKind.Event) { Attributes = attributes };
    }

    /// <summary>False for an attribute that changes nothing.</summary>
    private bool IsKept(GalileoWord key, GalileoWord value)
    {
        string name = key.Text.ToLowerInvariant();
        string[] known = ["dorm", .. Failures.SelectMany(set => set).Distinct()];
        if (known.Contains(name))
            return true;

        if (Ignored.Contains(name))
            diagnostics.Report(
                DiagnosticKind.GalileoReading,
                key.At,
                $"'{name}' is passed over, as Storm does",
                "model it in the .rel file if it matters",
                name
            );
        else if (name == "maintain" || (name == "repair" && Number(key, value) > 0))
            throw key.Bad($"the attribute '{key.Text}' is not read", InTheLanguage);
        else if (name == "repl" && Number(key, value) != 1)
            throw key.Bad("the attribute 'repl' is not read", "list each copy as an event of its own");
        else if (name is not ("repair" or "repl"))
            throw key.Bad(
                $"the attribute '{Wording.Short(key.Text)}' is not read",
                Wording.Suggest(name, known, "the attributes are")
            );
        return false;
    }
}
