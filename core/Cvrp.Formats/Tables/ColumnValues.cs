using System.Buffers;

namespace Cvrp.Formats;

/// <summary>What a cell looks like.</summary>
[Flags]
internal enum Look
{
    Text = 1,

    /// <summary>Yes or no, in a word.</summary>
    Flag = 2,

    /// <summary>With or without a unit.</summary>
    Number = 4,
    Minutes = 8,

    /// <summary>Times of day and nothing else: 08:30, 8am, 8h30-12h.</summary>
    Clock = 16,

    /// <summary>What may be times of day: 8-12, "morning", "ring before 10:00".</summary>
    VagueClock = 32,
    Date = 64,
    DateAndClock = 128,
}

/// <summary>What the filled cells of a column look like, judged by the first of them.</summary>
internal sealed class ColumnValues
{
    private const int Sampled = 200;
    private const int LongestTime = 80;

    private static readonly SearchValues<char> InNumber = SearchValues.Create("0123456789.,' \u00a0\u202f[]");
    private static readonly SearchValues<char> InList = SearchValues.Create("0123456789.,[]eE+- \t\r\n");

    private readonly List<Look> looks = [];

    public ColumnValues(Table table, int column)
    {
        var rows = table.Rows;
        for (var index = 0; index < rows.Count && looks.Count < Sampled; index++)
        {
            if (rows[index][column] is var cell && !IsBlank(cell) && rows[index] != table.Units)
            {
                looks.Add(rows[index].IsNumber(column) ? Look.Number : LookOf(cell));
                Example ??= looks[^1] is Look.Text or Look.Number or Look.Flag ? null : cell;
            }
        }
    }

    /// <summary>The first cell that looks like a time.</summary>
    public string? Example { get; }

    public static bool IsBlank(string cell) => cell is "" or "-" or "–" or "[]" or "n/a" or "N/A" or "NA" or "NULL" or "null" or "None";

    /// <summary>Whether a cell holds no number above zero, however that is spelt.</summary>
    public static bool IsNothing(string cell)
    {
        foreach (var character in cell)
        {
            if (char.IsLetter(character) || char.GetNumericValue(character) > 0)
            {
                return char.IsLetter(character);
            }
        }

        return true;
    }

    public bool Any(Look wanted) => Count(wanted) > 0;

    public bool Mostly(Look wanted) => Any(wanted) && 2 * Count(wanted) >= looks.Count;

    private static Look LookOf(string cell)
    {
        if (cell is ['[', .., ']'] && !cell.AsSpan().ContainsAnyExcept(InList))
        {
            return Look.Number;
        }

        if (cell.Length > LongestTime)
        {
            return Look.Text;
        }

        cell = TimeSpelling.Tidy(cell);
        if (!cell.AsSpan().ContainsAnyInRange('0', '9'))
        {
            var key = new Phrase(cell).Key;
            return CellWords.Yes.Has(key) || CellWords.No.Has(key) ? Look.Flag : CellWords.PartOfDay.Has(key) ? Look.VagueClock : Look.Text;
        }

        if (!cell.AsSpan().TrimStart("+-").ContainsAnyExcept(InNumber) && !StartsWithDate(cell))
        {
            return Look.Number;
        }

        var words = new Phrase(string.Create(cell.Length, cell, KeepLetters)).Words;
        var isOnlyTimes = words.TrueForAll(word => CellWords.OClock.Has(word) || CellWords.BetweenTimes.Has(word));
        var hasClock = HasClock(cell);
        return StartsWithDate(cell) ? (hasClock && !cell.Contains("00:00:00") ? Look.DateAndClock : Look.Date)
            : hasClock || words.Exists(word => word is "am" or "pm" or "uhr" or "uur" && IsAfterNumber(cell, word))
                ? (isOnlyTimes ? Look.Clock : Look.VagueClock)
            : words.Count == 0 ? LookOfRange(cell)
            : (words.Count > 1 || cell is ['P', 'T', ..]) && TimeSpelling.ReadLength(cell) is not null ? Look.Minutes
            : !char.IsAsciiDigit(cell[0]) ? Look.Text
            : words.TrueForAll(HeaderWords.Minutes.Has) ? Look.Minutes
            : isOnlyTimes && CellWords.OClock.Has(words[^1]) && words[^1] != "u" ? LookOfHours(cell)
            : words is [var unit] && (unit is "e" or "m" || HeaderClaims.Of($"a ({unit})").Role == Role.Demand) ? Look.Number
            : Look.Text;

        static void KeepLetters(Span<char> letters, string cell)
        {
            for (var at = 0; at < cell.Length; at++)
            {
                letters[at] = char.IsLetter(cell[at]) ? cell[at] : ' ';
            }
        }
    }

    // "3 Am Markt" is an address.
    private static bool IsAfterNumber(string cell, string word) =>
        !cell.Contains(" Am ")
        && cell.AsSpan(0, Math.Max(0, cell.IndexOf(word, StringComparison.OrdinalIgnoreCase))).TrimEnd() is [.., >= '0' and <= '9'];

    /// <summary>Three groups of digits with the same mark between them: 2031-03-04, 4.3.31.</summary>
    private static bool StartsWithDate(string cell) =>
        cell.AsSpan().IndexOfAnyExceptInRange('0', '9') is (1 or 2 or 4) and var first && cell[first] is '-' or '/' or '.'
        && cell.AsSpan(first + 1).IndexOfAnyExceptInRange('0', '9') is (1 or 2) and var second && cell[first + 1 + second] == cell[first];

    private static bool HasClock(string cell)
    {
        for (var mark = 1; mark + 2 < cell.Length; mark++)
        {
            var digits = mark - 1 - cell.AsSpan(0, mark).LastIndexOfAnyExceptInRange('0', '9');
            if (cell[mark] is ':' or 'h' or 'u' or '：' && digits is 1 or 2 && cell[mark + 1] is >= '0' and <= '5'
                && char.IsAsciiDigit(cell[mark + 2]) && (mark + 3 == cell.Length || !char.IsAsciiDigit(cell[mark + 3])))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>8h-12h is a window, 8h may be a duration, and 48h is one.</summary>
    private static Look LookOfHours(string cell) =>
        !int.TryParse(cell.AsSpan().TrimEnd("hrsHRS "), out var hours) ? Look.Clock : hours < 24 ? Look.VagueClock : Look.Text;

    /// <summary>0800-1200 and 8.00-12.00 are times of day, and 8-12 may be a house number.</summary>
    private static Look LookOfRange(string cell)
    {
        if (cell.Replace(".", "").Split(['-', '–'], StringSplitOptions.TrimEntries) is not [var from, var to]
            || !int.TryParse(from, out var start) || !int.TryParse(to, out var end) || start >= end)
        {
            return Look.Text;
        }

        return end <= 24 ? Look.VagueClock
            : from.Length is 3 or 4 && to.Length == 4 && end <= 2400 && start % 100 % 15 + (end % 100 % 15) == 0 ? Look.Clock
            : Look.Text;
    }

    private int Count(Look wanted)
    {
        var count = 0;
        foreach (var look in looks)
        {
            count += (look & wanted) != 0 ? 1 : 0;
        }

        return count;
    }
}
