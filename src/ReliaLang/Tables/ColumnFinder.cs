using ReliaLang.Sheets;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>A column of a file that is to be read.</summary>
/// <param name="Name">What the model calls it.</param>
/// <param name="Title">What the file calls it.</param>
internal sealed record FoundColumn(string Name, string Title, int Index, ColumnRequest Request)
{
    public RawColumn Raw { get; } = new();

    /// <summary>Whether it holds ratings for a score.</summary>
    public bool IsRated { get; init; }
}

/// <summary>
/// Finds the columns that a model asks for under a header, with the units that the header gives them.
/// </summary>
internal sealed class ColumnFinder(HeaderSearch search, UnitText units, FileMessages messages)
{
    private readonly Header header = search.Header;

    private string Place => $"{messages.Path}, row {header.Main.Number}";

    public List<FoundColumn> Find(TableRequest request)
    {
        var columns = request.Listed.Length > 0 ? Listed(request.Listed) : All(request.Wanted);
        var rated = request.Rated.Select(Heading.Key).ToHashSet();
        return columns.ConvertAll(column => column with { IsRated = rated.Contains(Heading.Key(column.Name)) });
    }

    private static string Numbers(IEnumerable<HeaderCell> cells) =>
        Wording.Series(cells.Select(cell => $"{cell.Column + 1}"), "and");

    private List<FoundColumn> Listed((string Name, ColumnRequest Request)[] listed)
    {
        var columns = new List<FoundColumn>();
        foreach (var (name, request) in listed)
        {
            if (CellFor(request) is not { } cell)
                continue;
            bool isLowest = header.CellOf(cell.Column) == cell;
            string title = isLowest ? header.Names[cell.Column] : header.TextAt(cell);
            var column = new FoundColumn(name, title, cell.Column, request);
            if (request.Kind == ColumnKind.Number)
                column = WithHeaderUnit(column, cell);
            columns.Add(column with { Title = TitleAmongTwins(title, cell) });
        }
        return columns;
    }

    /// <summary>A message about one of several columns called S must say which.</summary>
    private string TitleAmongTwins(string title, HeaderCell cell) =>
        header.Called(title).Count > 1 ? $"{title} (column {cell.Column + 1})" : title;

    private HeaderCell? CellFor(ColumnRequest request)
    {
        var matches = header.Matches(request);
        if (!header.Serves(request))
        {
            TellMissing(request, matches);
            return null;
        }
        var cell = request.Nth is { } nth ? matches[nth - 1] : Only(request, matches);
        if (cell is { } found)
            WarnOfOtherReadings(request, found);
        return cell;
    }

    private HeaderCell? Only(ColumnRequest request, List<HeaderCell> matches)
    {
        string wanted = request.Header;
        var whole = matches.FindAll(cell => Heading.Key(header.TextAt(cell)) == Heading.Key(wanted));
        if (whole.Count > 0)
            matches = whole;
        if (matches is [var only])
            return only;
        if (matches.FindAll(cell => header.TextAt(cell) == wanted) is [var exact])
            return exact;
        string twins = $"{Place}: columns {Numbers(matches)} are all called '{wanted}'";
        string help = $"say which, as in number(\"{wanted}\", nth: 2)";
        if (header.Groups(matches[^1]).Take(1).ToList() is [var group])
            help += $" or under: \"{Heading.OnOneLine(Wording.Short(header.TextAt(group)))}\"";
        if (matches.FindAll(header.IsInMainRow) is [var main])
        {
            messages.Warn($"{twins}, and column {main.Column + 1} is read", help);
            return main;
        }
        messages.Fault(twins, help);
        return null;
    }

    private void TellMissing(ColumnRequest request, List<HeaderCell> matches)
    {
        string wanted = request.Header;
        string under = request.Under is null ? "" : $" under '{request.Under}'";
        if (matches.Count > 0)
        {
            messages.Fault(
                $"{Place}: 'nth' is {request.Nth}, but there {(matches.Count == 1 ? "is" : "are")} only "
                    + $"{Wording.Count(matches.Count, "column")} '{wanted}'{under}",
                "count those columns from the left, starting at 1"
            );
            return;
        }
        string help;
        if (header.Called(wanted) is { Count: > 0 } elsewhere)
        {
            string[] groups = [.. elsewhere.SelectMany(header.Groups).Select(header.TextAt).Distinct()];
            help =
                groups.Length == 0
                    ? "no header stands above it; pick it with 'nth:'"
                    : $"it stands under {Wording.Quoted(groups, "and")}; name one of those, or pick it with 'nth:'";
        }
        else
        {
            help = Wording.Suggest(wanted, header.Texts.Select(Wording.Short), "the columns are").Text;
            if (search.Found == 0 && HeaderDoubts.LooksLikeData(search))
                help = $"the file seems to have no header, so add a row of names; {help}";
            if (search.Found == 0 && header.Sheet.Elsewhere is { } hint)
                help = $"{hint}; {help}";
        }
        messages.Fault($"{Place}: there is no column '{wanted}'{under}", help);
    }

    private void WarnOfOtherReadings(ColumnRequest request, HeaderCell cell)
    {
        if (header.NamesBelow(cell) is [var first, _, ..] below)
            messages.Warn(
                $"{Place}: '{request.Header}' stands over {Wording.Quoted(below, "and")}, and only "
                    + $"'{Wording.Short(first)}' is read",
                "ask for that column by its own name"
            );
        if (request.Under is not { } group)
            return;
        // A label that was typed over the middle of its columns seems to start there, and to reach into the next group.
        var label = header.Groups(cell).First(each => Heading.Key(header.TextAt(each)) == Heading.Key(group));
        bool HasTwins(string name) => name.Length > 0 && header.Called(name).Count > 1;
        string labelled = header.Names[label.Column];
        bool startsGroup = !HasTwins(labelled) || Heading.Key(labelled) == Heading.Key(header.Names.First(HasTwins));
        if (!header.IsMerged(label) && !startsGroup && label.Column < cell.Column)
            messages.Warn(
                $"{Place}: '{request.Header}' under '{group}' is taken to be column {cell.Column + 1}, "
                    + $"but '{group}' is not merged, and does not stand over the first column of its group",
                "pick the column with 'nth:'"
            );
    }

    /// <summary>
    /// A unit in the file's header counts too, so that an export that changes it cannot go unnoticed.
    /// </summary>
    private FoundColumn WithHeaderUnit(FoundColumn column, HeaderCell cell)
    {
        var request = column.Request;
        string place = $"{Place}: the header '{Wording.Short(column.Title)}'";
        if (Heading.Split(column.Title).Unit is not { } suffix)
        {
            WarnOfHintedUnit(column, [column.Title, .. header.TextsOver(cell.Column)]);
            return column;
        }
        bool isNamedInFull = Heading.Key(request.Header) == Heading.Key(column.Title);
        // [min] may be a minimum, so a word counts only where the model asks for a time.
        var unit = request.Unit?.Dimension == Dimension.Time ? units.ReadInTimeColumn(suffix) : units.Read(suffix);
        if (unit is null)
        {
            if (!isNamedInFull)
                messages.Warn(
                    $"{place} has a unit that "
                        + $"{(units.ReadInCell(suffix) is null ? "is not known, and " : "")}is not applied",
                    units.ReadInCell(suffix) is null
                        ? "check that 'unit:' means the same, and name the header in full"
                        : "if it is a time, say so with 'unit:'"
                );
            return column;
        }
        if (request.Unit is { } asked && !asked.IsSameAs(unit))
            messages.Fault(
                $"{place} has another unit than the model gives for '{column.Name}'",
                units.Read(suffix) is null
                    ? "correct 'unit:' or the header"
                    : "remove 'unit:', so that the header's applies, or correct the header"
            );
        return column with { Request = request with { Unit = unit } };
    }

    /// <summary>
    /// Warns if a header such as "Repair (min)" seems to be in another unit than its column is read in.
    /// </summary>
    /// <param name="texts">Those over the column, the nearest first. The nearest that speaks of a unit counts.</param>
    private void WarnOfHintedUnit(FoundColumn column, string[] texts)
    {
        if (Array.Find(texts, each => units.HintedBy(each).Count > 0) is not { } text)
            return;
        var hints = units.HintedBy(text);
        string words = hints[^1].Words;
        if (column.Request.Unit is { } given ? hints.Exists(hint => given.IsSameAs(hint.Unit)) : words != "%")
            return;
        // A title's "2020 to 2024, in years" says nothing of a column of money.
        if (text != column.Title && column.Request.Unit?.Dimension is { } asked && asked != hints[^1].Unit.Dimension)
            return;
        messages.Warn(
            $"{Place}: the header '{Wording.Short(text)}' speaks of '{words}', but '{column.Name}' is read "
                + $"{(column.Request.Unit is null ? "as a plain number" : "in another unit")}",
            "correct 'unit:', since only a unit in square brackets in the column's own header is applied by itself"
        );
    }

    private List<FoundColumn> All(ColumnRequest[] expected)
    {
        var expectedAt = expected.ToLookup(request => CellFor(request)?.Column, request => request.Header);
        var columns = new List<FoundColumn>();
        foreach (var (index, written) in header.Names.Index())
        {
            var (name, suffix) = Heading.Split(Heading.OnOneLine(written));
            var unit = suffix is null ? null : units.Read(suffix);
            bool hasUnknownUnit = suffix is not null && unit is null;
            if (expectedAt[index].FirstOrDefault() is { } expectedName)
            {
                name = expectedName;
                if (hasUnknownUnit)
                    messages.Fault(
                        $"{Place}: there is no unit '{suffix}'",
                        $"declare it with 'unit', or remove it from the header '{written}'"
                    );
            }
            else if (hasUnknownUnit)
            {
                name = $"{name} [{suffix}]";
            }
            else if (name.Length == 0)
            {
                name = $"column{index + 1}";
            }
            columns.Add(
                new FoundColumn(name, written, index, new ColumnRequest(written, ColumnKind.Inferred) { Unit = unit })
            );
        }
        return WithDistinctNames(columns, index => expectedAt.Contains(index));
    }

    /// <summary>Columns of one name take that of their group before it, as in "After action S".</summary>
    private List<FoundColumn> WithDistinctNames(List<FoundColumn> columns, Func<int, bool> keepsName)
    {
        var twins = columns.ToLookup(column => column.Name);
        var seen = new HashSet<string>();
        FoundColumn Renamed(FoundColumn column)
        {
            if (twins[column.Name].Count() > 1 && !keepsName(column.Index))
            {
                foreach (var group in header.Groups(header.CellOf(column.Index)).Take(1))
                    column = column with { Name = $"{Heading.OnOneLine(header.TextAt(group))} {column.Name}" };
            }
            if (!seen.Add(column.Name))
                messages.Fault(
                    $"{Place}: two columns are called '{Wording.Short(column.Title)}'",
                    "list the columns that are needed, and pick between these with 'nth:'"
                );
            return column;
        }

        return columns.ConvertAll(Renamed);
    }
}
