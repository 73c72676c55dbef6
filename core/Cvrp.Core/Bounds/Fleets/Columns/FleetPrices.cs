namespace Cvrp.Bounds.Fleets;

/// <summary>
/// Duals in whole ticks. Any are as good as any others for a proof: every plan costs their value plus its routes' reduced costs.
/// </summary>
internal sealed class FleetPrices
{
    private readonly Family[] families;
    private readonly Surcharges surcharges;

    public FleetPrices(FleetRows rows, Family[] families, double[] duals, double share)
    {
        (Rows, this.families) = (rows, families);
        Duals = Array.ConvertAll(
            duals, dual => (int)Math.Clamp(double.IsFinite(dual) ? dual * share : 0, -FleetRows.MostDual, FleetRows.MostDual));

        surcharges = new(rows.Clients + 1);
        foreach (var (index, cut) in rows.Capacities.Index())
        {
            Duals[rows.FirstCut + index] = surcharges.Add(cut, Duals[rows.FirstCut + index]);
        }

        // A triple is priced only where that raises a route's cost.
        var triples = Enumerable.Range(rows.FirstTriple, rows.Triples.Length).OrderBy(row => Duals[row]).ToList();
        foreach (var (rank, row) in triples.Index())
        {
            Duals[row] = rank < Tolls.MostTriples ? Math.Clamp(Duals[row], -Tolls.MostToll, 0) : 0;
        }

        Tolls = new(
            rows.Clients + 1, [.. triples.Where(row => Duals[row] < 0).Select(row => (rows.Triples[row - rows.FirstTriple], -Duals[row]))]);

        // So leaving a client out never has a reduced cost below zero.
        for (var client = 1; client <= rows.Clients; client++)
        {
            Duals[client] =
                Math.Min(Duals[client], rows.Prizes[client] - (rows.OfOmission(client).Length > 1 ? Duals[rows.LeftOutRow] : 0));
        }

        Value = Duals.Zip(rows.Ranges, (dual, range) => (long)dual * (dual > 0 ? range.Least : range.Most)).Sum();
    }

    public FleetRows Rows { get; }

    /// <summary>By row.</summary>
    public int[] Duals { get; }

    public Tolls Tolls { get; }

    /// <summary>The least that the rows of any plan add up to at these prices.</summary>
    public long Value { get; }

    /// <summary>What the rows that count a family's trips pay for one.</summary>
    public int ForTrip(int family) => Duals[Rows.RowOfFamily(family)] + (families[family].IsFirst ? Duals[0] : 0);

    /// <summary>For a family's routes whose reduced cost is below a reach.</summary>
    public (Quest Forward, Quest Backward) Quests(int family, FamilyCourses courses, Effort effort, int reach = 0)
    {
        var forward = new Quest(surcharges.On(courses.Forward), Gains(family), Tolls, effort, ForTrip(family) + reach);
        var backward = forward with { Course = surcharges.On(courses.Backward) };
        return effort == Effort.Exact
            ? (forward, backward)
            : (forward with { Shortlists = courses.Shortlists.Leaving }, backward with { Shortlists = courses.Shortlists.Entering });
    }

    private int[] Gains(int family) => [0, .. Enumerable.Range(1, Rows.Clients)
        .Select(client => Duals[client] + surcharges.Earned[client] - Math.Min(families[family].Cost.Visit[client], FleetRows.MostDual))];
}
