using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary><c>cvrp serve</c> with the operator's routing server.</summary>
public sealed class RoadChangeTests
{
    // In a row to the east, where a hundredth of a degree is 700 m and 70 seconds.
    private const string Orders = "id,lat,lon,demand,from,to\ndepot,50,7,0,08:00,18:00\na,50,7.01,1,09:00,10:00\nb,50,7.02,1,10:30,11:00\n";

    [Fact]
    public async Task A_job_and_its_change_get_the_servers_roads_and_no_request_names_another()
    {
        using RoadStandIn roads = new();
        await using var server = await Server.StartAsync([], "--osrm-url", roads.Url);
        var http = server.Http;

        var reading = await (await http.PostAsync("readings?capacity=9", new StringContent(Orders))).ToJsonAsync();
        Assert.Equal((0, 0, 2), (roads.Router.Cells, reading["needs"]!.AsArray().Count, reading["stops"]!.AsArray().Count));

        var job = await http.EndAsync(await http.SubmitAsync("capacity=9&iterations=100&threads=1", Orders));
        var change = new StringContent("""{"add": [{"id": "c", "lat": 50, "lon": 7.05, "demand": 1, "window": ["12:00", "13:00"]}]}""");
        var plan = await http.PlanAsync(await http.PostAsync($"{job.Text("statusUrl")}/changes", change));

        var route = plan["routes"]!.AsArray().Single()!;
        Assert.Equal(2.8, (double)job["cost"]!, 1e-9);
        Assert.Equal(7, (double)plan["cost"]!, 1e-9);
        Assert.Equal(((12 * 3600) + 350, 4 * 4), ((double)route["end"]!, roads.Router.Cells));
        Assert.NotNull(route["line"]);
        Assert.Contains("<trkpt", await http.GetStringAsync($"{job.Text("planUrl")}?format=gpx"));
        await http.SubmitAsync($"osrm-url={roads.Url}", Orders).AssertProblemAsync(400, "bad-request", "no option 'osrm-url'");
    }
}
