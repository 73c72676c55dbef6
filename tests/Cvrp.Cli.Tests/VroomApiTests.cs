using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Cvrp.Http;
using Cvrp.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Cvrp.Cli.Tests;

/// <summary>The route's handler, without a host.</summary>
public sealed class VroomApiTests
{
    private const string Van = """{ "id": 1, "start_index": 0, "end_index": 0 }""";
    private const string Job = """{ "id": 7, "location_index": 1 }""";

    private static readonly ServiceProvider Services = new ServiceCollection().AddLogging().BuildServiceProvider();

    [Theory]
    [InlineData(Van, Job, """{ "t": 4, "x": 1, "l": 300, "g": false, "c": null, "a": "car:elsewhere" }""", 200, 0, "\"cost\":7")]
    [InlineData(Van, Job, """{ "l": "soon" }""", 200, 0, "\"cost\":7")]
    [InlineData(Van, Job, """{ "c": true }""", 400, 2, "choose-eta")]
    [InlineData(Van, "", "{}", 400, 2, "there is no task")]
    [InlineData(Van, Job, "{", 400, 2, "the JSON is not valid")]
    [InlineData(Van + "," + Van, Job, "{}", 413, 4, "Too many vehicles (2) in query, maximum is set to 1")]
    [InlineData(Van, Job + """, { "id": 8, "location_index": 1 }""", "{}", 413, 4, "Too many locations (2)")]
    [InlineData(Van, Job, """{ "g": 1 }""", 400, 2, "[longitude, latitude]")]
    [InlineData(
        """{ "id": 1, "start_index": 0, "start": [5, 52] }""", """{ "id": 7, "location_index": 1, "location": [5, 53] }""",
        """{ "g": true, "a": "car:localhost", "p": "car:9" }""", 500, 3, "there is no routing server")]
    public async Task Statuses_and_codes_are_those_of_vroom_express(
        string vehicles, string jobs, string options, int status, int code, string text)
    {
        using var api = ApiOf(new() { MaxVroomTasks = 1, MaxVroomVehicles = 1 });

        var answer = await PostAsync(api, new MemoryStream(ProblemOf(vehicles, jobs, options)));

        Assert.Contains(text, answer.Body);
        Assert.Equal((status, code), (answer.Status, JsonElement.Parse(answer.Body).GetProperty("code").GetInt32()));
    }

    [Fact]
    public async Task A_body_above_the_limit_has_the_code_4()
    {
        using var api = ApiOf(new() { MaxInputBytes = 20 });

        var (status, body) = await PostAsync(api, new MemoryStream(ProblemOf(Van, Job, "{}")));

        Assert.Equal((413, 4), (status, JsonElement.Parse(body).GetProperty("code").GetInt32()));
    }

    [Fact]
    public async Task Requests_beyond_those_that_may_wait_are_sent_away_and_the_others_are_answered()
    {
        using var api = ApiOf(new());
        Pipe[] bodies = [.. Enumerable.Range(0, VroomApi.MostRequests).Select(_ => new Pipe())];
        var held = Array.ConvertAll(bodies, body => PostAsync(api, body.Reader.AsStream()));

        Assert.Equal(503, (await PostAsync(api, new MemoryStream(ProblemOf(Van, Job, "{}")))).Status);

        Array.ForEach(bodies, body => body.Writer.Complete());
        Assert.All(await Task.WhenAll(held), answer => Assert.Equal(400, answer.Status));
        Assert.Equal(200, (await PostAsync(api, new MemoryStream(ProblemOf(Van, Job, "{}")))).Status);
    }

    private static VroomApi ApiOf(PipelineSettings settings) => new(settings, BodyLimit.Of(settings), NullLogger<VroomApi>.Instance);

    private static byte[] ProblemOf(string vehicles, string jobs, string options) => Encoding.UTF8.GetBytes(
        $$"""{ "vehicles": [{{vehicles}}], "jobs": [{{jobs}}], "matrix": [[0, 3], [4, 0]], "options": {{options}} }""");

    private static async Task<(int Status, string Body)> PostAsync(VroomApi api, Stream body)
    {
        using MemoryStream answer = new();
        DefaultHttpContext context = new() { RequestServices = Services, Request = { Body = body }, Response = { Body = answer } };
        await (await api.SolveAsync(context.Request)).ExecuteAsync(context);
        return (context.Response.StatusCode, Encoding.UTF8.GetString(answer.ToArray()));
    }
}
