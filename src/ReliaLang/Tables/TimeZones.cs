namespace ReliaLang.Tables;

/// <summary>Watches for a table in which some times have an offset from UTC and others do not.</summary>
internal sealed class TimeZones
{
    private string? withOffset;
    private string? without;

    public void See(ColumnCells column, int row, bool hasOffset)
    {
        if (hasOffset)
            withOffset ??= $"{column.Origin.Place(row)}: {column.Quoted(row)}";
        else
            without ??= $"{column.Quoted(row)} in row {column.RowNumbers[row]}";
    }

    public void Tell(FileMessages messages)
    {
        if (withOffset is not null && without is not null)
            messages.Warn(
                $"{withOffset} is taken in UTC, but {without} has no offset, and is taken as it stands",
                "give every time its offset, or none, so that the time between two of them is right"
            );
    }
}
