using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;

namespace Cvrp.Functions.Tests;

// What the planner's page needs.
public abstract partial class HttpTests
{
    private const string Orders = "Kunde;Breite;Länge;Kisten;Gewicht\nDepot;50,9;6,9;0;0\nMühle;50,8;7,1;2;40\nHof;51,0;7,0;3;viel\n";

    [Fact]
    public async Task The_page_is_at_the_root_with_every_file_that_it_names()
    {
        var page = await Http.GetStringAsync("../");

        var files = page.Split('"').Where(text => text.StartsWith("page/", StringComparison.Ordinal)).ToList();
        Assert.Contains(files, name => name.EndsWith(".js", StringComparison.Ordinal));
        Assert.All(await Task.WhenAll(files.Select(name => Http.GetByteArrayAsync($"../{name}"))), Assert.NotEmpty);
    }

    [Fact]
    public async Task The_pages_files_come_with_a_strict_policy_and_no_other_resource_does()
    {
        using var script = await Http.GetAsync("../page/elements.js");
        using var again = await Http.SendAsync(HttpMethod.Get, "../page/elements.js", null, ("If-None-Match", script.Headers.ETag!.Tag));

        Assert.Equal("text/javascript", script.Content.Headers.ContentType!.MediaType);
        Assert.StartsWith("default-src 'none'; script-src 'self';", script.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await Http.GetAsync("../page/report.html")).StatusCode);
    }

    [Fact]
    public async Task A_reading_lists_the_columns_and_the_stops_before_the_capacity_is_known()
    {
        var reading = await ReadAsync("name=day.xlsx", Day.File("xlsx"));

        Assert.Equal(["id id", "x x", "y y", "demand demand"], RolesIn(reading));
        Assert.Equal(["depot", "2", "3", "4", "5"], reading["columns"]![0]!["values"].Texts());
        Assert.Equal(("Day", "Day"), (reading["sheets"].Texts().Single(), reading.Text("sheet")));
        Assert.Equal(["capacity"], reading["needs"].Texts());
        Assert.Equal((16, 47, 15), (reading["stops"]!.AsArray().Count, (int)reading["stops"]![0]!["x"]!, (int)reading["stops"]![0]!["y"]!));
        Assert.Empty(reading["vehicles"]!.AsArray());
        Assert.Null(reading["error"]);
    }

    [Fact]
    public async Task A_reading_of_a_wrong_column_points_at_its_row_and_another_role_mends_it()
    {
        var wrong = await ReadAsync("name=a.csv&capacity=9&columns=Gewicht=demand", new(Orders));
        var mended = await ReadAsync("name=a.csv&capacity=9&columns=Gewicht=note,Kisten=demand", new(Orders));

        var fault = wrong["error"]!["faults"]!.AsArray().Single()!;
        Assert.Equal(("a.csv", 4), (fault.Text("file"), (int)fault["row"]!));
        Assert.Contains("Gewicht demand", RolesIn(wrong));
        Assert.Equal(["Kunde id", "Breite lat", "Länge lon", "Kisten demand", "Gewicht note"], RolesIn(mended));
        Assert.Equal((50.8, 9), ((double)mended["stops"]![0]!["lat"]!, (int)mended["vehicles"]![0]!["capacities"]![0]!));
        var job = await Http.EndAsync(await Http.SubmitAsync("name=a.csv&capacity=9&columns=Gewicht=demand", Orders));
        Assert.True(JsonNode.DeepEquals(wrong["error"]!["faults"], job["error"]!["faults"]));
    }

    [Fact]
    public async Task A_reading_of_two_loads_and_clock_times_lists_the_stops_and_says_what_a_job_needs()
    {
        var reading = await ReadAsync(
            "", new("id,lat,lon,Weight (kg),Pallets,Opens,Closes\ndepot,50,7,,,,\nmill,50,7.1,400,2,08:00,12:00\n"));

        Assert.Null(reading["error"]);
        Assert.Equal(["capacity", "speed"], reading["needs"].Texts().Order());
        Assert.Equal(["Weight (kg) demand", "Pallets demand", "Opens opens", "Closes closes"], RolesIn(reading).Skip(3));
        Assert.Equal("mill", reading["stops"]![0].Text("id"));
    }

    [Fact]
    public async Task A_reading_shows_headers_that_nobody_knows()
    {
        var reading = await ReadAsync("", new("Tuesday\nfoo,bar,baz\n0,0,0\n1,2,3\n"));

        Assert.Equal(["foo note", "bar note", "baz note"], RolesIn(reading));
        Assert.Contains("no header", reading["error"].Text("message"));
    }

    [Fact]
    public async Task A_plan_comes_in_the_formats_of_the_command_line()
    {
        var job = await Http.EndAsync(await Http.SubmitAsync($"name=day.vrp&{Quick}", Day.Vrplib));
        var url = job.Text("planUrl");

        using var workbook = await Http.GetAsync($"{url}?format=xlsx");

        using var zip = new ZipArchive(await workbook.Content.ReadAsStreamAsync());
        Assert.NotNull(zip.GetEntry("xl/workbook.xml"));
        Assert.Equal("day-plan.xlsx", workbook.Content.Headers.ContentDisposition!.FileName);
        Assert.Contains($"Cost {job["cost"]}", await Http.GetStringAsync($"{url}?format=sol"));
        Assert.Contains(";", (await Http.GetStringAsync($"{url}?format=csv&csv-separator=%3B")).Split('\n')[0]);
        await Http.GetAsync($"{url}?format=pdf").AssertProblemAsync(400, "bad-request", "xlsx");
    }

    private static IEnumerable<string> RolesIn(JsonNode reading) =>
        reading["columns"]!.AsArray().Select(column => $"{column.Text("header")} {column.Text("role")}");

    private async Task<JsonNode> ReadAsync(string query, BinaryData file) =>
        await (await Http.PostAsync($"readings?{query}", new ByteArrayContent(file.ToArray()))).EnsureSuccessStatusCode().ToJsonAsync();
}
