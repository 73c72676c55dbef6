using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Cvrp.Formats;

/// <summary>A cell that is only formatted makes a sheet reach that far, and the library walks every cell within reach.</summary>
internal static class EmptyCells
{
    /// <summary>A copy of a workbook without the cells and rows that hold no value.</summary>
    public static MemoryStream Without(Stream workbook)
    {
        MemoryStream copy = new();
        using (ZipArchive source = new(workbook), target = new(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in source.Entries)
            {
                using Stream from = entry.Open(), to = target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                if (entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
                    && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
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

            // A cell or a row without its reference is placed by counting, so it must stay.
            var row = (XElement)XNode.ReadFrom(reader);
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
