namespace Cvrp.Search;

/// <summary>Every number of the search that was chosen by trial. docs/benchmarks.md says on which instances.</summary>
internal static class Tuning
{
    // ---- A move

    /// <summary>Clients that a move takes out, and the longest string. Larger moves are accepted too rarely to pay.</summary>
    public const float MeanRemoved = 10;
    public const float LongestString = 10;

    /// <summary>One string alone can only reorder its route, so most moves take two or more.</summary>
    public const float FewestStrings = 1.4f;

    /// <summary>
    /// So many strings spare a stretch in their middle, which lets a route's two far-apart visits to a region go together.
    /// </summary>
    public const float SparingRate = 0.5f;
    public const float MeanSpared = 33;

    /// <summary>Reinsertion alone could never exchange two long tails.</summary>
    public const float TailSwapRate = 0.35f;

    /// <summary>The share of places that an insertion overlooks, so that it does not always rebuild the same route.</summary>
    public const double BlinkRate = 0.01;

    /// <summary>While at most so many routes have room, all are scanned; otherwise only near ones, but for one insertion in 32.</summary>
    public const int FewRoutes = 4;

    /// <summary>A route is scanned only if its overload would take at most this share of what the move may still cost.</summary>
    public const float OverloadShare = 0.5f;

    /// <summary>Near clients so many positions apart on one route are on two passes, which one string would seldom cover.</summary>
    public const int FoldGap = 6;

    // ---- A cooling

    /// <summary>Temperatures, in spacings. Above the first a plan has no shape, and below the second it no longer changes.</summary>
    public const double Hottest = 1.5;
    public const double Coldest = 0.04;

    /// <summary>In this last share the temperature falls to zero, which takes out the remaining noise.</summary>
    public const double Quench = 0.06;

    /// <summary>With fewer moves a client than this, the search could not repair what full heat melts.</summary>
    public const double MovesForFullHeat = 400;

    /// <summary>How far a client's heat follows its own spacing rather than the mean, so that town and country freeze together.</summary>
    public const double Locality = 0.75;

    /// <summary>The share of the cooling that a start from an earlier plan skips.</summary>
    public const double WarmStart = 0.3;

    // ---- Broken limits

    /// <summary>Early in a cooling this share of the routes may break a limit, which lets a region do without a vehicle.</summary>
    public const double EarlyShare = 0.3;

    /// <summary>That share falls to nothing at this point of the cooling, and sooner while any plan at all is still to be found.</summary>
    public const double EarlyUntil = 0.7;
    public const double EarlyUntilWithoutPlan = 0.4;

    /// <summary>A small plan often passes through its best state by chance, which counts only if it keeps the limits just then.</summary>
    public const double ClientsForFullShare = 200;

    /// <summary>How many routes of the whole plan may break a limit beyond the early share, and what is left of that at the end.</summary>
    public const double BrokenBeyond = 0.6;
    public const double BrokenAtEnd = 0.2;

    /// <summary>A search must mend what it breaks. So with fewer moves a client it breaks fewer routes, and with very few none.</summary>
    public const double MovesForFullShare = 800;
    public const double MovesToBreakLimits = 100;

    /// <summary>How fast a price's logarithm moves over a cooling. A quicker price swings, and each swing wrecks cold routes.</summary>
    public const double PricePace = 20;

    /// <summary>Demands whose deviation is below this share of their mean swap freely between full routes, and need no overloads.</summary>
    public const double UnevenDemands = 0.4;

    /// <summary>An overload of large demands alone cannot be mended by moving a small client, and would outlast the cooling.</summary>
    public const double BulkFactor = 1000;

    // ---- The first cooling and the regions

    /// <summary>The first cooling gets this share of the search, but at least and at most so many moves a client.</summary>
    public const double FirstShare = 0.3;
    public const double FewestFirstMoves = 1500;
    public const double MostFirstMoves = 30_000;

    /// <summary>A cooling loses by being divided among slices, and regions do not. So then it gives way to them sooner.</summary>
    public const double FewestDividedMoves = 1000;

    /// <summary>Clients in a usual region, and the factor by which that varies. Small ones are quick, and large ones change more.</summary>
    public const double RegionClients = 130;
    public const double RegionSpread = 1.5;

    /// <summary>Clients move only between the routes of a region.</summary>
    public const int RegionRoutes = 4;

    /// <summary>Moves for each client of a region. Many short coolings beat few long ones, but each gets more in a long search.</summary>
    public const double RegionMoves = 300;
    public const double RegionGrowth = 0.3;

    /// <summary>The share of the cooling that a region skips. It must still melt, or it would come back as it was.</summary>
    public const double RegionStart = 0.12;

    /// <summary>In spacings, by how much a region's new routes may be worse at first. It falls to zero, as in annealing.</summary>
    public const double RegionSlack = 0.5;

    // ---- Slices

    /// <summary>The least that a slice gets of a divided plan. Clients move only between the routes of one part.</summary>
    public const int PartClients = 80;
    public const int PartRoutes = 5;

    /// <summary>With fewer rounds in the first cooling, only large parts are worth their borders. Other slices cool apart.</summary>
    public const int FewestDividedRounds = 25;
    public const int LastingPartClients = 1000;

    /// <summary>Larger parts fall out of the processor's cache, and have more routes to compare.</summary>
    public const double LargestPart = 3000;

    // ---- Rules

    /// <summary>The share of moves that give a route to another kind of vehicle, or that add or drop a reload.</summary>
    public const float KindChangeRate = 0.3f;
    public const float ReloadChangeRate = 0.1f;

    /// <summary>With windows, a near route seldom has a free place, so all are scanned while there are at most so many.</summary>
    public const int FewRoutesWithRules = 5;

    /// <summary>Windows keep a vehicle from its nearest stops, so its legs are longer than the spacing, and it takes more heat.</summary>
    public const double HeatOfWindows = 2.5;

    /// <summary>Which routes get the scarce vehicles of a mixed fleet freezes long before the routes themselves.</summary>
    public const double HeatOfKinds = 2.5;

    /// <summary>
    /// Even days are stiff, since moving any stop unbalances them. So a cooling starts with this share of the balance's weight, and
    /// has the whole from that point on.
    /// </summary>
    public const double FirstBalance = 0.02;
    public const double BalancedFrom = 0.85;

    /// <summary>The moves that a first plan gets to place the required stops that it has left out: some hundredths of a second.</summary>
    public const long CompletingMoves = 4000;

    /// <summary>How many of the stops that are left out a move tries at most.</summary>
    public const int MostAdopted = 6;

    /// <summary>Far stops may pay only together, so this share of the moves inserts them for up to so many times their prize.</summary>
    public const float GreedRate = 0.3f;
    public const float MostGreed = 4;

    /// <summary>A far route pays only with dozens of prizes. So many moves around a stop that is left out try a new route for it.</summary>
    public const float FoundingRate = 0.03f;

    /// <summary>
    /// Some stops can be reached only by way of others. So this share of the moves, over the number of clients, puts stops anywhere at
    /// all, in the hope that the next ones mend the route.
    /// </summary>
    public const float WildMoves = 1.5f;

    /// <summary>How many places that pass the quick tests are judged exactly before an insertion gives up.</summary>
    public const int MostJudged = 6;

    /// <summary>Where vehicles are dear, the first cooling tries to do with fewer until this point.</summary>
    public const double ThinningUntil = 0.5;

    /// <summary>
    /// What a stop of mean priority is worth at the start of a cooling, in temperatures. It grows until it outranks any cost.
    /// </summary>
    public const double FirstPriorityPrice = 4;
}
