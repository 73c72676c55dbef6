namespace Cvrp.Cli.Tests;

public class PaperCommandTests : Workspace
{
    // The pair a, b costs 20 against a potential of 30. Client c fills a vehicle, so it is alone in the second bucket.
    private const string Stops = "id,x,y,demand\ndepot,0,0,0\na,3,4,5\nb,6,8,5\nc,0,7,10";

    [Fact]
    public async Task Trace_prints_the_cheapest_tour_in_each_copy_first()
    {
        Write("stops.csv", Stops);
        var outcome = await RunAsync("trace stops.csv --capacity 10 --delta 1/3 --guess 0,0 --copies 2");

        var steps = outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.Equal(4, steps.Length);
        Assert.Matches("""^\{"copy": 0, "stops": \["[ab]", "[ab]"\], "phi": 0\}$""", steps[0]);
        Assert.Matches("""^\{"copy": 1, "stops": \["[ab]", "[ab]"\], "phi": 0\.66666""", steps[1]);
        Assert.Equal("""{"copy": 1, "stops": ["c"], "phi": 1}""", steps[3]);
    }

    [Theory]
    [InlineData("trace stops.csv --capacity 10 --guess 900,900", 0, """{"failed": true}""")]
    [InlineData("trace stops.csv --capacity 10 --guess 1,2 --epsilon 1/27", 2, "one mass for each of the 3 buckets")]
    [InlineData("trace stops.csv --capacity 10 --guess 1,NaN", 2, "The option guess holds 'NaN'")]
    [InlineData("ratio", 0, "Certified")]
    [InlineData("ratio --target 1.6588", 1, "Refused")]
    [InlineData("ratio --target 0", 2, "The option target is '0'")]
    [InlineData("ratio --target low", 2, "The option target is 'low'; it must be a number above 0")]
    public async Task The_exit_code_and_the_message_say_how_it_ended(string arguments, int code, string message)
    {
        Write("stops.csv", Stops);
        var outcome = await RunAsync(arguments);

        Assert.Contains(message, outcome.Output + outcome.Errors);
        Assert.Equal(code, outcome.Code);
    }
}
