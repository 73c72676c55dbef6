using System.CommandLine;
using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Cvrp.Formats;

namespace Cvrp.Benchmarks;

/// <summary>How reading grows with the number of stops, and how fast a large matrix is read.</summary>
internal static class ReadingBenchmark
{
    private const int Repeats = 3;
    private const int MatrixNodes = 2000;

    public static Command Create()
    {
        Command command = new("reading", "Time and memory to read generated files of 10,000 to 100,000 stops, and large matrices.");
        command.SetAction(_ =>
        {
            Console.WriteLine("| Format | Stops | File, MB | Time, ms | µs a stop | Allocated, bytes a stop | Kept, bytes a stop |");
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
            (string, Func<Row[], byte[]>)[] formats = [("CSV", Csv), ("JSON", Json), ("VRPLIB", Vrplib), ("xlsx", Xlsx)];
            foreach (var (format, write) in formats)
            {
                // The first reading is for the just-in-time compiler.
                InstanceReader.Read(new InputFile(format, write(Rows(30_000))), new() { Capacity = 100 });
                foreach (var stops in (int[])[10_000, 30_000, 100_000])
                {
                    Measure(format, write(Rows(stops)), null);
                }
            }

            var (rows, lines) = (Rows(MatrixNodes - 1), MatrixLines());
            Measure("CSV matrix", Csv(rows), Utf8(string.Join('\n', lines)));
            Measure("OSRM matrix", Csv(rows), Utf8($"{{\"distances\": [[{string.Join("],[", lines)}]]}}"));
            var weights = string.Join('\n', lines).Replace(',', ' ');
            Measure("VRPLIB matrix", Utf8($"DIMENSION: {MatrixNodes}\nEDGE_WEIGHT_SECTION\n{weights}\n{Demands(rows)}"), null);
        });
        return command;
    }

    private static void Measure(string format, byte[] content, byte[]? matrix)
    {
        ReadOptions options = new() { Capacity = 100, Matrix = matrix is null ? null : new("matrix", matrix) };
        var (seconds, allocated, kept, stops) =
            Enumerable.Range(0, Repeats).Select(_ => ReadOnce(new(format, content), options)).ToList()
            .OrderBy(run => run.Seconds).First();
        var megabytes = (content.Length + (matrix?.Length ?? 0)) / 1e6;
        Console.WriteLine(
            $"| {format} | {stops:N0} | {megabytes:F1} | {seconds * 1e3:F0} | {seconds * 1e6 / stops:F1} "
            + $"| {allocated / stops:N0} | {kept / stops:N0} |");
    }

    private static (double Seconds, long Allocated, long Kept, int Stops) ReadOnce(InputFile file, ReadOptions options)
    {
        var (live, allocated, clock) =
            (GC.GetTotalMemory(forceFullCollection: true), GC.GetTotalAllocatedBytes(), Stopwatch.StartNew());
        var instance = InstanceReader.Read(file, options);
        var seconds = clock.Elapsed.TotalSeconds;
        return (seconds, GC.GetTotalAllocatedBytes() - allocated, GC.GetTotalMemory(true) - live, instance.Stops.Count);
    }

    private static Row[] Rows(int stops)
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, stops + 1).Select(node => new Row(
            node + 1, node == 0
                ? "depot"
                : $"s{node}", random.Next(100_000) / 10.0, random.Next(100_000) / 10.0, node == 0 ? 0 : random.Next(1, 30)))];
    }

    private static string[] MatrixLines()
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, MatrixNodes)
            .Select(_ => string.Join(',', Enumerable.Range(0, MatrixNodes).Select(_ => random.Next(99_999) / 10.0)))];
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Csv(Row[] rows) =>
        Utf8("id,x,y,demand\n" + string.Concat(rows.Select(row => $"{row.Id},{row.X},{row.Y},{row.Demand}\n")));

    private static byte[] Json(Row[] rows) => Utf8(
        JsonSerializer.Serialize(new { stops = rows.Select(row => new { row.Id, row.X, row.Y, row.Demand }) }));

    private static byte[] Vrplib(Row[] rows) => Utf8(
        $"DIMENSION: {rows.Length}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        + string.Concat(rows.Select(row => $"{row.Number} {row.X} {row.Y}\n")) + Demands(rows));

    private static string Demands(Row[] rows) =>
        "DEMAND_SECTION\n" + string.Concat(rows.Select(row => $"{row.Number} {row.Demand}\n"));

    /// <summary>The least that a reader takes for a workbook.</summary>
    private static byte[] Xlsx(Row[] rows)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var cells = rows.Select(row => Cells(row.Number + 1, row.Id, row.X, row.Y, row.Demand)).Prepend(
            Cells(1, "id", "x", "y", "demand"));
        using MemoryStream packed = new();
        using (ZipArchive archive = new(packed, ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='Stops' sheetId='1' r:id='a'/></sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>");
            Add("xl/worksheets/sheet1.xml", $"<worksheet {Main}><sheetData>{string.Concat(cells)}</sheetData></worksheet>");

            void Add(string name, string xml)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Utf8(xml));
            }
        }

        return packed.ToArray();

        static string Cells(int row, params object[] values) => $"<row r='{row}'>" + string.Concat(values.Select((value, column) =>
            $"<c r='{(char)('A' + column)}{row}' t='{(value is string ? "str" : "n")}'><v>{value}</v></c>")) + "</row>";
    }

    private sealed record Row(int Number, string Id, double X, double Y, int Demand);
}
