using System.CommandLine;
using System.Text.Json;

namespace Cvrp.Cli.Tests;

public sealed class VroomTests : Workspace
{
    // Without spaces, so that it is one argument.
    private const string Problem =
        """{"vehicles":[{"id":1,"start_index":0,"end_index":0}],"jobs":[{"id":7,"location_index":1}],"matrix":[[0,3],[4,0]]}""";

    [Theory]
    [InlineData("vroom -r ors -a car:localhost/ors/v2 -p car:8080 -a bike:localhost -t4 -x 5", Problem)]
    [InlineData("vroom --limit=0.5 " + Problem, "")]
    public async Task A_problem_comes_from_standard_input_or_the_argument(string arguments, string input)
    {
        var outcome = await RunAsync(arguments, input);

        Assert.Equal((7, ""), (outcome.Json.GetProperty("summary").GetProperty("cost").GetInt32(), outcome.Errors));
    }

    [Theory]
    [InlineData("", "car", null)]
    [InlineData("-a car:roads.test", "bike", null)]
    [InlineData("-a roads.test", "car", "OSRM http://roads.test:5000 car")]
    [InlineData("-p car:5000,bike:5001", "bike", "OSRM http://localhost:5001 bike")]
    [InlineData("-a car:0.0.0.0", "car", "OSRM http://127.0.0.1:5000 car")]
    [InlineData("-r valhalla -a auto:old.test -a auto:roads.test/v1/ -p auto:443", "auto", "Valhalla https://roads.test/v1 auto")]
    public void A_profile_has_a_server_only_if_the_flags_name_one(string arguments, string profile, string? server)
    {
        var (flags, command) = (new VroomServerFlags(), new Command("vroom"));
        Array.ForEach(flags.Flags, command.Add);

        Assert.Equal(server, flags.ServersOf(command.Parse(arguments))(profile)?.Identity);
    }

    [Fact]
    public async Task An_answer_in_a_file_passes_the_check()
    {
        Write("problem.json", Problem);

        Assert.Equal(new(0, "", ""), await RunAsync("vroom -i problem.json -o answer.json"));
        Assert.StartsWith("Feasible: cost 7 in 1 route", (await RunAsync("check problem.json answer.json")).Output);
    }

    [Theory]
    [InlineData("vroom", "{", 2, "stdin, line 1: the JSON is not valid")]
    [InlineData("vroom -i missing.json", "", 2, "missing.json: there is no such file")]
    [InlineData("vroom --fast", "", 2, "There is no option '--fast'")]
    [InlineData("vroom -t many", "", 2, "The option threads is 'many'")]
    [InlineData("vroom -c", "", 2, "choose-eta")]
    [InlineData("vroom", """{"vehicles":[{"id":1,"start":[5,52]}],"jobs":[{"id":7,"location":[5,53]}]}""", 3, "no routing server")]
    public async Task An_error_is_JSON_with_the_exit_code(string arguments, string input, int code, string message)
    {
        var outcome = await RunAsync(arguments, input);

        outcome.AssertFailed(code, message);
        var answer = JsonElement.Parse(outcome.Output);
        Assert.Equal(["code", "error"], answer.EnumerateObject().Select(member => member.Name));
        Assert.Equal(code, answer.GetProperty("code").GetInt32());
        Assert.Contains(message, answer.GetProperty("error").GetString());
    }
}
