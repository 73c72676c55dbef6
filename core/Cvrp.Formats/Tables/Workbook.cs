using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using ExcelDataReader;

namespace Cvrp.Formats;

/// <summary>The worksheets of an xlsx file, each as a <see cref="Grid"/> of the values that Excel shows.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly InputFile file;
    private readonly IExcelDataReader reader;

    public Workbook(InputFile file)
    {
        this.file = file;
        if (!file.Content.Span.StartsWith("PK"u8))
        {
            throw file.Fault("this is an old .xls or a password-protected workbook; save it as a plain .xlsx or as CSV");
        }

        // The library asks for a code page even when it has no use for one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guarded(() =>
        {
            var bytes = UnpackedBytes();
            var whole = ExcelReaderFactory.CreateOpenXmlReader(Open());
            if (!IsMostlyEmpty(whole, bytes) && !EmptyCells.HasFailed(Open()))
            {
                return whole;
            }

            whole.Dispose();
            return ExcelReaderFactory.CreateOpenXmlReader(EmptyCells.Without(Open()));
        });
    }

    public static bool IsWorkbook(InputFile file) =>
        file.Content.Span is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];

    public static bool HasSheet(InputFile file, string name)
    {
        using var workbook = IsWorkbook(file) ? new Workbook(file) : null;
        return workbook?.Sheets(null).Exists(sheet => name.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase)) == true;
    }

    /// <summary>The sheet with this name, or all that are visible.</summary>
    public List<Grid> Sheets(string? wanted)
    {
        if (reader.ResultsCount > InputLimits.Sheets)
        {
            throw file.Fault($"the workbook has {reader.ResultsCount} sheets; the limit is {InputLimits.Sheets}");
        }

        reader.Reset();
        List<Grid> sheets = [];
        List<string> names = [];
        for (var more = reader.ResultsCount > 0; more; more = Guarded(reader.NextResult))
        {
            var name = reader.Name ?? "";
            if (wanted?.Equals(name, StringComparison.OrdinalIgnoreCase) ?? reader.VisibleState is not ("hidden" or "veryhidden"))
            {
                sheets.Add(new(file, row => $"sheet {UserText.Quote(name)}, row {row}", Rows(names.Count)) { Name = name });
            }

            names.Add(UserText.Quote(name));
        }

        return sheets.Count > 0 ? sheets
            : wanted is null ? throw file.Fault("the workbook has no visible sheet")
            : throw file.Fault($"there is no sheet {UserText.Quote(wanted)}, only {string.Join(", ", names)}");
    }

    public void Dispose() => reader.Dispose();

    /// <summary>Whether a sheet spans more cells than the workbook has bytes, or than the limit allows.</summary>
    private static bool IsMostlyEmpty(IExcelDataReader sheets, double bytes)
    {
        var widest = 0L;
        for (var more = sheets.ResultsCount is > 0 and <= InputLimits.Sheets; more; more = sheets.NextResult())
        {
            widest = Math.Max(widest, (long)sheets.RowCount * Math.Max(1, sheets.FieldCount));
        }

        sheets.Reset();
        return widest > Math.Min(bytes, InputLimits.Cells);
    }

    private IEnumerable<Row> Rows(int sheet)
    {
        Guarded(() =>
        {
            reader.Reset();
            return Enumerable.Range(0, sheet).All(_ => reader.NextResult());
        });
        if ((long)reader.RowCount * Math.Max(1, reader.FieldCount) > InputLimits.Cells)
        {
            var size = $"{reader.RowCount} rows and {reader.FieldCount} columns";
            throw file.Fault($"sheet {UserText.Quote(reader.Name ?? "")} spans {size}; the limit is {InputLimits.Cells} cells");
        }

        for (var position = 1; Guarded(reader.Read); position++)
        {
            if (Guarded(() => CurrentRow(position)) is { Width: > 0 } row)
            {
                yield return row;
            }
        }
    }

    private StoredRow CurrentRow(int position)
    {
        var (cells, isNumber) = (new string?[reader.FieldCount], new bool[reader.FieldCount]);
        int[] failed = [];
        for (var column = 0; column < cells.Length; column++)
        {
            var value = reader.GetValue(column);
            isNumber[column] = value is double;
            failed = value is EmptyCells.Failed ? [.. failed, column] : failed;
            cells[column] = value switch
            {
                null or EmptyCells.Failed => null,
                double number => Shown(number, reader.GetNumberFormatString(column)),
                TimeSpan time when time >= TimeSpan.Zero => Clock(time),
                DateTime { Year: <= 1900 } time => Clock(time - new DateTime(1899, 12, 31)),
                DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
                    + (date == date.Date && reader.GetNumberFormatString(column)?.Contains(':') != true ? "" : $" {Clock(date.TimeOfDay)}"),
                _ => Row.Trim(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
            };
        }

        return new(position, cells, isNumber) { Failed = failed };

        static string Clock(TimeSpan time) => (long)Math.Round(Math.Abs(time.TotalSeconds)) is var seconds && seconds % 60 == 0
            ? $"{seconds / 3600:00}:{seconds / 60 % 60:00}"
            : $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";

        // Excel keeps 15 digits, so that 0.1 + 0.2 is 0.3 there. A format of zeros is how it shows an id such as 007.
        static string Shown(double number, string? format) => number.ToString(
            double.IsInteger(number) && format is ['0', ..] && !format.AsSpan().ContainsAnyExcept('0') ? format : "G15",
            CultureInfo.InvariantCulture);
    }

    // The framework never unpacks more of an entry than the archive declares, so the declared sizes can be trusted.
    private double UnpackedBytes()
    {
        using ZipArchive archive = new(Open());
        var bytes = archive.Entries.Sum(entry => Math.Abs((double)entry.Length));
        if (bytes > InputLimits.WorkbookBytes)
        {
            throw file.Fault($"the workbook unpacks to more than the limit of {InputLimits.WorkbookBytes >> 20} MB");
        }

        return archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase))
            ? bytes
            : throw file.Fault("this archive is not an xlsx workbook; save the stops as .xlsx or as CSV");
    }

    private MemoryStream Open() => MemoryMarshal.TryGetArray(file.Content, out var bytes)
        ? new(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
        : new(file.Content.ToArray());

    // The library has no one exception for a damaged file.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{file.Name}: the workbook is damaged: {UserText.Printable(error.Message)}", error);
        }
    }
}
