using System.Globalization;
using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Reads the cells that state rules, for stops and vehicles alike. An empty cell is null, and so is a recorded fault.</summary>
internal sealed class RuleCells(Table table, TableNumbers numbers, Faults faults)
{
    private static readonly string[] Units = ["km/h", "kmh", "mph", "/km", "/h", "eur", "usd", "gbp", "chf"];

    public Table Table => table;

    public bool IsBlank(Row row, int? column) =>
        column is not { } at || (table.Json is null ? ColumnValues.IsBlank(row[at]) : row[at].Length == 0);

    public void Fault(Row row, string cause) => faults.Add(row.Position, cause);

    public void Fault(Row row, int column, string noun, string cause) => Fault(row, $"the {noun} {UserText.Quote(row[column])} {cause}");

    /// <summary>Money, a length or a speed, with or without its unit.</summary>
    public double? Amount(Row row, int? column, string noun) =>
        IsBlank(row, column) ? null : numbers.Read<double>(row, column!.Value, noun, ReadAmount);

    public int? Whole(Row row, int? column, string noun, int most = int.MaxValue)
    {
        var amount = Amount(row, column, noun);
        if (amount is { } number && !(double.IsInteger(number) && number <= most))
        {
            Fault(row, column!.Value, noun, $"is not a whole number from 0 to {most}");
            return null;
        }

        return (int?)amount;
    }

    /// <summary>One amount, or a list with one for each capacity.</summary>
    public decimal[] Quantities(Row row, int column, string noun)
    {
        if (JsonText.ListIn(row[column]) is not { } list)
        {
            return [numbers.Read<decimal>(row, column, noun, NumberSpelling.ReadDemand) ?? 0];
        }

        var amounts = new decimal[Math.Max(1, list.Count)];
        for (var at = 0; at < list.Count; at++)
        {
            if (NumberSpelling.ReadDemand(list[at].ToString(), DecimalMarks.Point, out amounts[at]) is { } cause)
            {
                Fault(row, column, noun, $"has an entry that {cause}");
                return [0];
            }
        }

        return amounts;
    }

    public bool? Flag(Row row, int? column, string noun)
    {
        if (IsBlank(row, column))
        {
            return null;
        }

        var flag = CellWords.Flag(row[column!.Value]);
        if (flag is null)
        {
            Fault(row, column.Value, noun, "is neither yes nor no");
        }

        return flag;
    }

    /// <summary>The entries of a list. In a table, commas, semicolons or bars stand between them.</summary>
    public string[]? Names(Row row, int? column)
    {
        if (column is not { } at || IsBlank(row, at))
        {
            return null;
        }

        var list = JsonText.ListIn(row[at]) ?? JsonText.ListIn(row[at].Replace('\'', '"'));
        if (list?.Exists(item => item.ValueKind is not (JsonValueKind.String or JsonValueKind.Number)) ?? row[at] is ['{', ..])
        {
            Fault(row, at, "list", "must hold names, such as [\"fridge\", \"crane\"]");
            return null;
        }

        return list is not null ? [.. list.Select(item => item.ToString())]
            : table.Json is not null ? [row[at]]
            : row[at].Split([',', ';', '|', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private static string? ReadAmount(ReadOnlySpan<char> text, DecimalMarks mark, out double amount)
    {
        foreach (var unit in Units)
        {
            text = text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? text[..^unit.Length].TrimEnd() : text;
        }

        text = text is [var first, ..] && IsCurrency(first) ? text[1..] : text is [.., var last] && IsCurrency(last) ? text[..^1] : text;
        return NumberSpelling.ReadCost(text.Trim(), mark, out amount);

        static bool IsCurrency(char symbol) => char.GetUnicodeCategory(symbol) == UnicodeCategory.CurrencySymbol;
    }
}
