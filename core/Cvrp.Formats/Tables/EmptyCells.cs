using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Cvrp.Formats;

/// <summary>A cell that is only formatted makes a sheet reach that far, and the library walks every cell within reach.</summary>
internal static class EmptyCells
{
    /// <summary>The text of a cell whose formula failed. The library would give it as empty, and so lift a limit without a word.</summary>
    public const string Failed = "#formula failed#";

    public static bool HasFailed(Stream workbook)
    {
        using ZipArchive archive = new(workbook);
        var chunk = new byte[1 << 16];
        var mark = " t=\"e\""u8;
        foreach (var entry in archive.Entries.Where(IsSheet))
        {
            using var sheet = entry.Open();
            for (int count; (count = sheet.ReadAtLeast(chunk.AsSpan(mark.Length), mark.Length, throwOnEndOfStream: false)) > 0;)
            {
                if (chunk.AsSpan(0, mark.Length + count).IndexOf(mark) >= 0)
                {
                    return true;
                }

                chunk.AsSpan(count, mark.Length).CopyTo(chunk);
            }
        }

        return false;
    }

    /// <summary>A copy of a workbook without the cells and rows that hold no value, and with <see cref="Failed"/> for each error.</summary>
    public static MemoryStream Without(Stream workbook)
    {
        MemoryStream copy = new();
        using (ZipArchive source = new(workbook), target = new(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in source.Entries)
            {
                using Stream from = entry.Open(), to = target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                if (IsSheet(entry))
                {
                    CopySheet(from, to);
                }
                else
                {
                    from.CopyTo(to);
                }
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static bool IsSheet(ZipArchiveEntry entry) => entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
        && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Only the rows are copied, since nothing else in a sheet is read.</summary>
    private static void CopySheet(Stream from, Stream to)
    {
        using var reader = XmlReader.Create(from);
        using var writer = XmlWriter.Create(to);
        reader.MoveToContent();
        writer.WriteStartElement("worksheet", reader.NamespaceURI);
        writer.WriteStartElement("sheetData", reader.NamespaceURI);
        while (!reader.EOF)
        {
            if (reader is not { NodeType: XmlNodeType.Element, LocalName: "row", Depth: 2 })
            {
                reader.Read();
                continue;
            }

            var row = (XElement)XNode.ReadFrom(reader);
            foreach (var cell in row.Elements().Where(cell => cell.Attribute("t")?.Value == "e"))
            {
                cell.SetAttributeValue("t", "str");
                cell.SetElementValue(cell.Name.Namespace + "v", Failed);
            }

            // A cell or a row without its reference is placed by counting, so it must stay.
            if (row.Elements().All(cell => cell.Attribute("r") is not null))
            {
                row.ReplaceNodes(
                    row.Elements().Where(cell => cell.Elements().Any(part => part.Name.LocalName != "f" && part.Value.Length > 0)));
            }

            if (row.HasElements || row.Attribute("r") is null)
            {
                row.WriteTo(writer);
            }
        }

        writer.WriteEndDocument();
    }
}
