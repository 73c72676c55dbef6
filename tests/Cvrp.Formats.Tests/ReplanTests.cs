using static Cvrp.Formats.Tests.Files;

namespace Cvrp.Formats.Tests;

public class ReplanTests
{
    // Two stops fill a vehicle, and the pairs lie in three directions, so the best routes are plain.
    private const string Stops = "id,x,y,demand\ndepot,0,0,0\nn1,0,50,5\nn2,1,50,5\ne1,50,0,5\ne2,50,1,5\ns1,0,-50,5\ns2,1,-50,5";

    [Theory]
    [InlineData("""[["s1", "s2"], ["n1", "n2"], ["e1", "e2"]]""", "sne")]
    [InlineData("""[["e2", "e1"], ["s1", "s2"], ["n1", "n2"]]""", "esn")]
    [InlineData("""[["e1", "gone"], ["s2"]]""", "esn")]
    [InlineData("""[["gone"], ["n1", "n2"], ["e1", "e2"], ["s1", "s2"]]""", "sne")]
    [InlineData("""[["n1"], ["s1", "s2", "e1"], ["e2"]]""", "nse")]
    public void A_route_keeps_the_number_under_which_most_of_its_stops_were_served(string earlier, string directions)
    {
        var instance = Read(Stops, Ten);
        var routes = PlanReader.ReadRoutes(Of($$"""{"routes": {{earlier}}}"""), instance);

        var plan = Solver.Solve(
            instance, new() { StartFrom = routes, Iterations = 10, Threads = 1 }, null, TestContext.Current.CancellationToken);

        Assert.Equal(directions, string.Concat(plan.Routes.Select(route => route.Stops[0][0])));
    }
}
