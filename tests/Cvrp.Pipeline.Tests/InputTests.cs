using System.IO.Compression;
using System.Text;
using Cvrp.Formats;
using Cvrp.Pipeline.Intake;

namespace Cvrp.Pipeline.Tests;

/// <summary>One instance in every form: a depot at the origin, and two stops that make a 3-4-5 triangle with it.</summary>
public sealed class InputTests(Emulator emulator)
{
    internal const string Csv = "id,x,y,demand\ndepot,0,0,0\n007,3,0,1\nCafé,3,4,1\n";

    // One way round costs 1 + 2 + 4, and the other 90.
    internal const string Matrix = "0,1,30\n30,0,2\n4,30,0\n";
    internal const string EarlierPlan = """{"routes": [{"stops": ["007", "gone"]}]}""";

    private const string Json = """
        {"capacity": 9, "depot": {"id": "depot", "x": 0, "y": 0},
         "stops": [{"id": "007", "x": 3, "y": 0, "demand": 1}, {"id": "Café", "x": 3, "y": 4, "demand": 1}]}
        """;

    private readonly DirectHost host = new(emulator.NewAccount());

    internal static void AssertRoadPlan(Plan plan)
    {
        Assert.Equal((7, "007 Café"), (plan.Cost, Sample.RoutesOf(plan)));
        Assert.Contains(plan.Warnings, warning => warning.Contains("earlier plan", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("day.csv")]
    [InlineData("day.tsv")]
    [InlineData("day.xlsx")]
    [InlineData("day.json")]
    public async Task Each_format_is_solved_as_an_upload_as_content_and_as_a_named_blob(string name)
    {
        BinaryData file = Path.GetExtension(name) switch
        {
            ".csv" => new(Csv),
            ".tsv" => new([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Csv.Replace(',', '\t'))]),
            ".xlsx" => Workbook(),
            _ => new(Json),
        };

        var plans = await SolveEachWayAsync(name, file, [], "capacity=2");

        Assert.All(plans, plan => Assert.Equal(12, plan.Cost));
        Assert.All(plans, plan => Assert.Equal(["007", "Café"], Assert.Single(plan.Routes).Stops.Order()));
    }

    [Theory]
    [InlineData("roads.csv", Matrix)]
    [InlineData("osrm.json", """{"code": "Ok", "distances": [[0, 1, 30], [null, 0, 2], [4, 30, 0]]}""")]
    public async Task A_matrix_and_an_earlier_plan_come_along_each_way(string name, string matrix)
    {
        JobInput[] sides = [JobInput.FromContent(name, new(matrix)), JobInput.FromContent("earlier.json", new(EarlierPlan))];

        Assert.All(await SolveEachWayAsync("day.csv", new(Csv), sides, "capacity=2"), AssertRoadPlan);
    }

    private static BinaryData Workbook()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var rows = Csv.Trim().Split('\n').Select(row =>
            $"<row>{string.Concat(row.Split(',').Select(cell => $"<c t='inlineStr'><is><t>{cell}</t></is></c>"))}</row>");
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='A' sheetId='1' r:id='a'/></sheets></workbook>");
            Add("xl/worksheets/sheet1.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>");

            void Add(string path, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry(path).Open());
                part.Write(xml);
            }
        }

        return new(bytes.ToArray());
    }

    private async Task<List<Plan>> SolveEachWayAsync(string name, BinaryData file, JobInput[] sides, string option)
    {
        string[] named = sides.Length == 0
            ? [option]
            : [option, $"matrix=inputs/{sides[0].Name}", $"start_from=inputs/{sides[1].Name}"];
        await host.Account.UploadAsync(name, file, named);
        await Task.WhenAll(sides.Select(side => host.Account.Blob($"inputs/{side.Name}").UploadAsync(side.Content)));
        var content = new JobRequest(JobInput.FromContent(name, file))
        {
            Sides = JobFiles.Roles.Zip(sides).ToDictionary(),
            Options = TestAccount.Pairs(option),
        };
        Submission?[] submissions =
        [
            await host.Intake.SubmitUploadAsync(name, host),
            await host.Intake.SubmitAsync(content, host),
            await host.Intake.SubmitAsync(new(JobInput.FromBlob($"instances/{name}")) { Options = TestAccount.Pairs(named) }, host),
        ];

        List<Plan> plans = [];
        foreach (var submission in submissions)
        {
            var job = await host.RunAsync(submission!.Job.Id);
            Assert.Null(job.Error);
            Assert.Contains("<html", (await host.Jobs.ReadReportAsync(job))!.ToString(), StringComparison.Ordinal);
            plans.Add(PlanReader.Read((await host.Jobs.ReadPlanAsync(job))!.ToStream(), name));
        }

        return plans;
    }
}
