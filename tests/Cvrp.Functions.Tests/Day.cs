using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace Cvrp.Functions.Tests;

/// <summary>One day's stops in every input format, with a checker of plans that shares no code with the product.</summary>
internal static class Day
{
    public const int Capacity = 30;

    // Too many for the exact solver, so that a job passes through every stage.
    private const int Stops = 16;

    private static readonly int[] Nodes = [.. Enumerable.Range(1, Stops + 1)];

    public static string Vrplib { get; } = $"""
        NAME : day
        TYPE : CVRP
        DIMENSION : {Nodes.Length}
        EDGE_WEIGHT_TYPE : EUC_2D
        CAPACITY : {Capacity}
        NODE_COORD_SECTION
        {string.Join('\n', Nodes.Select(node => $"{node} {X(node)} {Y(node)}"))}
        DEMAND_SECTION
        {string.Join('\n', Nodes.Select(node => $"{node} {Demand(node)}"))}
        DEPOT_SECTION
        1
        -1
        EOF
        """;

    /// <summary>Roads that are longer one way than the other, and far longer than the straight line.</summary>
    public static string Matrix { get; } =
        string.Join('\n', Nodes.Select(from => string.Join(',', Nodes.Select(to => Road(from, to)))));

    /// <summary>Lacks most of the stops, and names one that is gone.</summary>
    public static string EarlierPlan => """{"formatVersion": 1, "routes": [{"stops": ["2", "3", "99"]}, {"stops": ["4"]}]}""";

    private static string[][] Rows =>
        [["id", "x", "y", "demand"], .. Nodes.Select(node => new[] { Id(node), $"{X(node)}", $"{Y(node)}", $"{Demand(node)}" })];

    public static BinaryData File(string extension) => extension switch
    {
        "vrp" => new(Vrplib),
        "csv" => new(Table(',')),
        "tsv" => new([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Table('\t'))]),
        "xlsx" => Workbook(),
        _ => BinaryData.FromObjectAsJson(new { capacity = Capacity, depot = Place(1), stops = Nodes.Skip(1).Select(Place) }),
    };

    public static double Straight(int from, int to) => Math.Round(double.Hypot(X(from) - X(to), Y(from) - Y(to)));

    public static double Road(int from, int to) => from == to ? 0 : (10 * Straight(from, to)) + (from < to ? 7 : 0);

    public static void AssertSolvedBy(JsonNode plan, Func<int, int, double> leg)
    {
        int[][] routes = [.. plan["routes"]!.AsArray().Select(route => route!["stops"]!.AsArray().Select(NodeOf).ToArray())];
        Assert.Equal(Nodes.Skip(1), routes.SelectMany(route => route).Order());
        Assert.All(routes, route => Assert.InRange(route.Sum(Demand), 1, Capacity));
        Assert.Equal(routes.Sum(route => route.Prepend(1).Zip(route.Append(1), leg).Sum()), (double)plan["cost"]!);
    }

    private static int X(int node) => node * node * 37 % 101;

    private static int Y(int node) => node * 59 % 103;

    private static int Demand(int node) => node == 1 ? 0 : 3 + (node * 5 % 9);

    private static string Id(int node) => node == 1 ? "depot" : $"{node}";

    private static int NodeOf(JsonNode? id) => Nodes.Single(node => Id(node) == (string?)id);

    private static object Place(int node) => new { id = Id(node), x = X(node), y = Y(node), demand = Demand(node) };

    private static string Table(char separator) => string.Join('\n', Rows.Select(row => string.Join(separator, row)));

    private static BinaryData Workbook()
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Links = $"{Schemas}/officeDocument/2006/relationships";
        var rows = Rows.Select(row =>
            $"<row>{string.Concat(row.Select(cell => $"<c t='inlineStr'><is><t>{cell}</t></is></c>"))}</row>");
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add("xl/workbook.xml", $"""
                <workbook {Main} xmlns:r='{Links}'><sheets><sheet name='Day' sheetId='1' r:id='a'/></sheets></workbook>
                """);
            Add("xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns='{Schemas}/package/2006/relationships'>
                <Relationship Id='a' Type='{Links}/worksheet' Target='day.xml'/></Relationships>
                """);
            Add("xl/day.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return new(bytes.ToArray());
    }
}
