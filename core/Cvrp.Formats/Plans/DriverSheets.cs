using System.Globalization;
using CsvHelper;

namespace Cvrp.Formats;

/// <summary>The plan as CSV, one row a visit in driving order, and last the stops that are left out.</summary>
internal static class DriverSheets
{
    /// <summary>A spreadsheet that wants semicolons between the cells wants decimal commas too.</summary>
    public static void Write(Stream stream, Plan plan, Instance instance, char separator)
    {
        NumberFormatInfo numbers = new() { NumberDecimalSeparator = separator == ';' ? "," : "." };

        // Excel needs the byte-order mark to show accents, and would run a name that starts with = as a formula.
        using var csv = CsvWriter.Create(
            stream,
            new CsvWriterOptions
            {
                Separator = separator,
                FormatProvider = numbers,
                WriteByteOrderMark = true,
                Injection = CsvInjection.Escape,
            },
            leaveOpen: true);
        var columns = new SheetColumns(plan, instance).OfPlan();
        columns.ForEach(column => csv.WriteField(column.Header));
        csv.EndRecord();
        foreach (var line in SheetLines.Of(plan, instance).SelectMany(route => route).Concat(SheetLines.LeftOut(plan, instance)))
        {
            foreach (var column in columns)
            {
                WriteCell(csv, column, column.ValueOf(line), numbers);
            }

            csv.EndRecord();
        }
    }

    private static void WriteCell(CsvWriter csv, SheetColumn column, object? value, NumberFormatInfo numbers)
    {
        switch (value)
        {
            case decimal amount:
                csv.WriteField(Figures.Amount(amount).Replace(".", numbers.NumberDecimalSeparator));
                break;
            case double cost when column.Content == SheetContent.Cost:
                csv.WriteField(Figures.Cost(cost).Replace(".", numbers.NumberDecimalSeparator));
                break;
            case Uri link:
                csv.WriteField(link.OriginalString);
                break;
            case double coordinate:
                csv.WriteField(coordinate);
                break;

            // A negative number among the notes is no formula, and must not get the guard.
            case string and ['-', ..] and var note when column.Content == SheetContent.Note
                && decimal.TryParse(note, numbers, out var number) && number.ToString(numbers) == note:
                csv.WriteField(number);
                break;
            default:
                csv.WriteField(value?.ToString());
                break;
        }
    }
}
