namespace Cvrp.Formats;

/// <summary>Sizes beyond which a file is refused, besides the model's <see cref="Limits"/>.</summary>
internal static class InputLimits
{
    public const int FileBytes = 1 << 30;

    /// <summary>What a workbook may unpack to.</summary>
    public const int WorkbookBytes = 1 << 29;

    public const int Sheets = 200;

    public const int Columns = 1_000;

    /// <summary>The cells of a table of stops, or of a worksheet.</summary>
    public const int Cells = 30_000_000;

    public const int JsonDepth = 32;

    /// <summary>The rows that may come before a table's header.</summary>
    public const int TitleRows = 50;
}
