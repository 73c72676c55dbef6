namespace Cvrp.Search;

/// <summary>
/// Who works on what in a round. Slices form teams. A team divides the routes, so that its members' gains add up, for as long as
/// the parts stay large enough. In the first cooling each team has a chain of its own; after that they all patch one plan.
/// </summary>
internal sealed class SliceLayout
{
    private readonly int clients;
    private readonly int slices;
    private readonly int mostParts;

    public SliceLayout(int clients, int routes, int slices, double smallestPart)
    {
        (this.clients, this.slices) = (clients, slices);
        mostParts = Math.Max(1, Math.Min((int)(clients / smallestPart), routes / Tuning.PartRoutes));
        Teams = ((slices - 1) / mostParts) + 1;
    }

    public int Teams { get; }

    public int TeamOf(int slice) => slice % Teams;

    /// <summary>Into how many parts the team of a slice divides the plan. A large plan gives each slice several in turn.</summary>
    public int PartCount(int slice) =>
        Members(slice) * Math.Min((int)Math.Ceiling(clients / Tuning.LargestPart / Members(slice)), mostParts / Members(slice));

    public bool Owns(int slice, int part) => part % Members(slice) == slice / Teams;

    private int Members(int slice) => ((slices - 1 - TeamOf(slice)) / Teams) + 1;
}
