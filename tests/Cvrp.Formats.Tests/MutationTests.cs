using System.IO.Compression;
using System.Text;
using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

/// <summary>Damages good files at random. CVRP_MUTATIONS sets the number of cases for each reader.</summary>
public class MutationTests(ITestOutputHelper output)
{
    private const string Stops = "id,lat,lon,demand\ndepot,52,5,0\na,52.1,5,1\n2,52,5.1,12";

    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("CVRP_MUTATIONS"), out var cases)
        ? cases
        : 1000;
    private static readonly Instance Small = Read(Stops, Ten);

    private static readonly byte[][] Splinters = Array.ConvertAll(
        ("-1|0|2000000000|99999999999999999999999999999999|1e308|1e-320|NaN|Infinity|null|true|1,250|1.250"
        + "|.|,|;|\t|\"|\n|\r|\0|:|#| |[|]|{|}|[]|{}"
        + "|\\ud800|\ufeff|é|depot|EOF|DEMAND_SECTION|Route #1:|Cost |<|&").Split('|'),
        Encoding.UTF8.GetBytes);

    [Fact]
    public void Vrplib() => Survives(
        ReadInstance,
        "NAME : a\nTYPE : CVRP\nDIMENSION : 3\nCAPACITY : 9\nVEHICLES : 2\nDISTANCE : 90\nEDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n"
        + "1 0 0\n2 3.5 4\n3 -1 2\nDEMAND_SECTION\n1 0\n2 4\n3 15\nSERVICE_TIME_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF",
        "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n10 2.5\n30\n"
        + "DEMAND_SECTION\n1 1\n2 0\n3 1\nDEPOT_SECTION 2\nCAPACITY: 5");

    [Fact]
    public void Csv() => Survives(
        file => ReadInstance(file, Ten),
        Stops,
        "Title;;\r\n\r\nName;Type;X;Y;Weight (kg);Note\r\nhome;depot;0;0;;\r\n"
        + "007;shop;1,5;2;1.250,5;\"a;\"\"b\"\r\nTotal;;;;1250,5;\r\n");

    [Fact]
    public void Json() => Survives(
        ReadInstance,
        """
        {"name": "a", "capacity": 5, "vehicles": 2, "depot": {"lat": 1, "lon": 2},
         "stops": [{"id": "a", "demand": 1.5, "lat": 1, "lon": 3, "note": [1]}]}
        """,
        """
        {"capacity": 5, "depot": {"id": "d"}, "stops": [{"id": 1, "demand": 7}, {"id": "b", "demand": 0}],
         "matrix": [[0, 1, null], [2.5, 0, 1], [1, 1, 0]]}
        """);

    [Fact]
    public void Matrix_table() => Survives(
        ReadMatrix,
        "0,1.5,2\n3,0,null\n5,6,0",
        "Roads;;;\n;2;a;depot\ndepot;2;1,5;\na;x;;3\n2;;6;5,125",
        "depot\ta\t2\n0\t1\t2\n3\t0\t4\n5\t6\t0");

    [Fact]
    public void Osrm_response() => Survives(
        ReadMatrix,
        """
        {"code": "Ok", "distances": [[0, 1.5, 2], [3, 0, null], [5, 6, 0]],
         "sources": [{"location": [5, 52]}, {"location": [5, 52.1]}]}
        """);

    [Fact]
    public void Planners_table() => Survives(
        file => ReadInstance(file, Ten with { MaxRouteLength = 90 }),
        "Nr;Art;GPS;Kisten;Standzeit;Info\nLager;Start;48°30'N 9°15'O;;;\n1;;48,6, 9,2;4;5 min;ab 8 Uhr\n1;;;9;5 min;\nLager;Ziel;;;;",
        "id,lat,lon,kg,Amount (EUR),Seen\nHub,53.2 N,9 W,0,,\na,53.3,-9.1,1,2,4.3.31\nb,53.1,-9.2,1,2,8-12\nc,53.2,9.1,1,2,",
        """[{"id": "depot", "location": {"lat": 51.5, "lng": 2}}, {"id": "a", "kg": 1, "location": "POINT(2.1 51.6)"}]""",
        """[["id", "x", "y", "load"], ["depot", 0, 0, null], ["a", 1, 2, 3]]""");

    [Fact]
    public void Table_with_rules() => Survives(
        file => ReadInstance(file, new() { Fleet = Of("Vehicle,Capacity (t),Pallets,Speed,Home,Shift,Skills\nvan,1,4,40,yard,22-6,ice") }),
        "id,type,lat,lon,kg,Pallets,Window,Service,Needs,Priority,Deliver to\nyard,depot,52,5,,,20:00-08:00,,,,\n"
        + "a,pickup,52.1,5,2,1,\"1-2 am, after 4h30\",0:10,ice,high,b\nb,,52,5.1,,,\"[0.9, 0.95]\",1h5,,,\nb2,,52,5,1,,by 3,5,,7,",
        "id;x;y;kg;Pickup;Opens;Closes;Release;Depot;Prize\nyard;0;0;;;;;;;\na;1;1;1,5;2;2031-03-04T08:00+01:00;5.3.2031 9:00;0830;yard;9\n"
        + "a;;;1;;;;;;\nEnd;2;2;;;;;;;");

    [Fact]
    public void Table_of_vehicles() => Survives(
        file => ReadInstance(Of("id,x,y,kg,Window\ndepot,0,0,0,\nhome,5,5,0,\na,1,1,1,8:00-9:00"), new() { Fleet = file }),
        "Vehicle,Count,Payload,Speed,Start,End,From,To,Max hours,Max km,Cost per km,Reload,Break,Break window,Fridge\n"
        + ",,t,mph,,,,,h,km,,,min,,\nvan,2,1.5,40,home,open,7.30,4 pm,8,90,0.5,yes,30,11-13,x",
        """[{"id": "a", "capacity": [5], "shift": [0, "9:00"], "breaks": [{"duration": 5, "windows": [[1, 2]]}], "skills": ["b"]}]""");

    [Fact]
    public void Json_with_rules() => Survives(
        ReadInstance,
        File.ReadAllText(Sample("rules.json")),
        JsonWriterTests.Written(JsonWriterTests.Drawn(1)),
        """
        {"num_vehicles": 2, "time_matrix": [[0, 1, 2], [1, 0, 1], [2, 1, 0]], "time_windows": [[0, 9], [1, 2], [3, 4]],
         "pickups_deliveries": [[1, 2]], "demands": [0, 1, -1], "vehicle_capacities": [1, 2], "starts": [0, 0]}
        """);

    [Fact]
    public void Change() => Survives(
        file => InstanceChange.Apply(Read(Stops, Ten with { Matrix = Of("0,1,2\n1,0,1\n2,1,0") }), file),
        """
        {"cancel": ["a"], "add": [{"id": "b", "demand": [1], "window": [1, 9], "samePlaceAs": "a", "door": 3},
         {"id": "c", "lat": 52, "lon": 5.2, "costsTo": {"depot": 1, "2": null, "b": 2}, "costsFrom": {"b": 3}}]}
        """);

    [Fact]
    public void Foreign_instance() => Survives(
        ReadInstance,
        """
        {"distance_matrix": [[0, 1], [2, 0]], "locations": [[0, 0], [1, 2]], "demands": [0, 4], "vehicle_capacities": [9, 9],
         "num_vehicles": 2, "starts": [0, 0]}
        """,
        "DIMENSION: 2\nEDGE_WEIGHT_UNIT_OF_MEASUREMENT: km\nCAPACITY: 9\nNODE_COORD_SECTION\n0 51 2 Yard\n55 52 3 Old kiln\n"
        + "EDGE_WEIGHT_SECTION\n0 1\n2 0\nDEMAND_SECTION\n0 0\n55 4\nDEPOT_SECTION\n0\n-1");

    [Fact]
    public void Foreign_matrix() => Survives(
        file => ReadInstance(Of("id,lat,lon,demand\ndepot,52,5,0\na,52.1,5,1\na,52.1,5,2"), Ten with { Matrix = file }),
        ",0,1,2\n0,0,1,1\n1,2,0,0\n2,2,0,0",
        "from,to,km,min\ndepot,a,1.5,2\na,depot,inf,3",
        """[{"from": "depot", "to": "a", "km": 1}]""",
        """{"columns": [0, 1], "index": [0, 1], "data": [[0, 1], [2, 0]]}""",
        """{"depot": {"a": 1}, "a": {"depot": 2}}""",
        """{"ids": ["a", "depot"], "solution": {"times": [[0, 1], [2, 0]]}}""",
        """[{"destinationIndex": 1, "distanceMeters": 1, "duration": "1s"}, {"originIndex": 1, "condition": "ROUTE_NOT_FOUND"}]""",
        """
        {"origin_addresses": ["a", "b"], "destination_addresses": ["b", "a"], "rows":
         [{"elements": [{"distance": {"value": 1}}, {"distance": {"value": 0}}]}, {"elements": [{"status": "ZERO_RESULTS"}, {}]}]}
        """,
        """
        {"sources": [{"lat": 52, "lon": 5}, null], "targets": [{"lat": 52, "lon": 5}, null],
         "sources_to_targets": [[{"distance": 0}, {"distance": 1, "to_index": 1}], [{"distance": null}, {"distance": 0}]]}
        """);

    [Fact]
    public void Sol() => Survives(CheckPlan, "Route #1: 1\nRoute #2: 2\nCost 35.9\n", "Route 1: 0 2 1 0\r\nCost: 1,5");

    [Fact]
    public void Json_plan() => Survives(
        file =>
        {
            CheckPlan(file);
            PlanReader.Read(new MemoryStream(file.Content.ToArray()), file.Name);
        },
        File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Fixtures", "plan-version-1.json")).Replace("  ", ""));

    // Nearly all damage to the archive itself stops at its first check, so most cases damage the sheet inside.
    [Fact]
    public void Xlsx()
    {
        var book = Files.Workbook(book => book.Sheet("Stops", ["id", "x", "y", "demand"], ["depot", 0, 0, 0], [7, 1.5, 2, "1,5"]));
        using ZipArchive archive = new(new MemoryStream(book.Content.ToArray()));
        var parts = archive.Entries
            .Where(entry => entry.FullName.StartsWith("xl/", StringComparison.Ordinal) && !entry.Name.Contains("theme"))
            .ToDictionary(entry => entry.FullName, entry => InputFile.Load(entry.Open(), entry.Name).Content.ToArray());
        string[] targets = [.. parts.Keys, .. Enumerable.Repeat("xl/worksheets/sheet1.xml", 5)];

        Survives(file => ReadInstance(file, Ten), random =>
        {
            var target = random.GetItems(targets, 1)[0];
            return random.Next(10) == 0
                ? Mutate(book.Content.ToArray(), random)
                : Pack(new(parts) { [target] = Mutate(parts[target], random) });
        });
    }

    private static byte[] Pack(Dictionary<string, byte[]> parts)
    {
        using MemoryStream packed = new();
        using (ZipArchive archive = new(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in parts)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    private static void ReadInstance(InputFile file) => ReadInstance(file, new());

    private static void ReadMatrix(InputFile file) => ReadInstance(Of(Stops), Ten with { Matrix = file });

    private static void CheckPlan(InputFile file)
    {
        var plan = PlanReader.ReadStated(file, Small);
        plan.AgreesWith(PlanChecker.Check(Small, plan.Routes).Cost);
    }

    private static void ReadInstance(InputFile file, ReadOptions options)
    {
        var distances = InstanceReader.Read(file, options).Distances;
        for (var cell = 0; cell < distances.Count * distances.Count; cell++)
        {
            Assert.True(distances[cell / distances.Count, cell % distances.Count] >= 0);
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (start, other) = (random.Next(bytes.Length + 1), random.Next(bytes.Length + 1));
            var end = Math.Min(bytes.Length, start + (random.Next(8) == 0 ? random.Next(200) : random.Next(4)));
            byte[] patch = random.Next(6) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => [(byte)('0' + random.Next(10))],
                3 => bytes[other..Math.Min(bytes.Length, other + random.Next(30))],
                _ => Splinters[random.Next(Splinters.Length)],
            };
            bytes = [.. bytes[..start], .. patch, .. bytes[end..]];
        }

        return bytes;
    }

    private void Survives(Action<InputFile> read, params string[] seeds)
    {
        Array.ForEach(seeds, seed => read(Of(seed)));
        Survives(read, random => Mutate(Encoding.UTF8.GetBytes(seeds[random.Next(seeds.Length)]), random));
    }

    private void Survives(Action<InputFile> read, Func<Random, byte[]> damaged)
    {
        var refused = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var bytes = damaged(new(seed));
            if (Record.Exception(() => read(new("mutant", bytes))) is { } error)
            {
                refused++;
                var isClear = error is InputException && error.Message.Split(':', ',', ' ')[0] is "mutant" or "input"
                    && !error.Message.Replace('\n', ' ').Any(char.IsControl);
                Assert.True(isClear, isClear ? null : $"Seed {seed}: {error}\n{UserText.Printable(Encoding.UTF8.GetString(bytes))}");
            }
        }

        output.WriteLine($"{Cases} cases: {Cases - refused} read and {refused} refused.");
        Assert.InRange(refused, 1, Cases - 1);
    }
}
