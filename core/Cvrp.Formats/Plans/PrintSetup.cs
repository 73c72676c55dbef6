using System.IO.Compression;
using System.Text;

namespace Cvrp.Formats;

/// <summary>How a worksheet goes on paper.</summary>
/// <param name="Name">Its name, which needs no escaping.</param>
/// <param name="HeaderRow">The row to repeat on each page, from 1.</param>
/// <param name="IsWide">Whether to print it across the page.</param>
internal sealed record PrintedSheet(string Name, int HeaderRow, bool IsWide);

/// <summary>
/// Copies a workbook and adds the page setup, for which the library that writes it has no call: each sheet is one page wide,
/// with its header row and a footer on each page. The size of the paper is left to the printer.
/// </summary>
internal static class PrintSetup
{
    public static void Add(Stream workbook, Stream output, List<PrintedSheet> sheets)
    {
        using ZipArchive source = new(workbook, ZipArchiveMode.Read, leaveOpen: true);
        using ZipArchive target = new(output, ZipArchiveMode.Create, leaveOpen: true);
        var sheetOfPart = sheets.Index().ToDictionary(sheet => $"xl/worksheets/sheet{sheet.Index + 1}.xml", sheet => sheet.Item);
        foreach (var entry in source.Entries)
        {
            var xml = new byte[entry.Length];
            using (var content = entry.Open())
            {
                content.ReadExactly(xml);
            }

            ReadOnlySpan<byte> rest = xml;
            using var copy = target.CreateEntry(entry.FullName).Open();
            if (sheetOfPart.TryGetValue(entry.FullName, out var sheet))
            {
                Insert(copy, ref rest, "<sheetViews>"u8, """<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>""");
                Insert(copy, ref rest, "</worksheet>"u8, PageOf(sheet));
            }
            else if (entry.FullName == "xl/workbook.xml")
            {
                Insert(copy, ref rest, "</workbook>"u8, $"<definedNames>{string.Concat(sheets.Select(RepeatedRowOf))}</definedNames>");
            }

            copy.Write(rest);
        }
    }

    private static void Insert(Stream copy, ref ReadOnlySpan<byte> rest, ReadOnlySpan<byte> before, string xml)
    {
        var at = rest.IndexOf(before);
        copy.Write(rest[..at]);
        copy.Write(Encoding.UTF8.GetBytes(xml));
        rest = rest[at..];
    }

    private static string PageOf(PrintedSheet sheet) =>
        """<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.8" header="0.3" footer="0.4"/>"""
        + $"""<pageSetup fitToWidth="1" fitToHeight="0" orientation="{(sheet.IsWide ? "landscape" : "portrait")}"/>"""
        + "<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P</oddFooter></headerFooter>";

    private static string RepeatedRowOf(PrintedSheet sheet, int index) =>
        $"""<definedName name="_xlnm.Print_Titles" localSheetId="{index}">"""
        + $"'{sheet.Name}'!${sheet.HeaderRow}:${sheet.HeaderRow}</definedName>";
}
