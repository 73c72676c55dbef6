using Cvrp.Bounds.Routes;
using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>
/// Column generation under rules. Quick rounds move the duals, exact ones prove a bound, and the relaxation is tightened where the
/// fractional plan abuses it, as long as exact rounds stay affordable.
/// </summary>
internal sealed class FleetAscent<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const double LeastStep = 0.05;
    private const double LargestStep = 3;
    private const int RoundsOfGain = 3;
    private const int MasterWorkPerPricing = 6;
    private const int RoundsBetweenCuts = 3;
    private const double MostShortageForCuts = 0.2;
    private const double LeastAmountOfCycle = 0.03;
    private const int ShortCycle = 5;
    private const int LongCycle = 30;

    // Their prices need a copy of the legs in each round.
    private const int MostClientsForCapacityCuts = 600;
    private const int CapacityCutsAtOnce = 30;
    private const double MostShortageForCapacityCuts = 0.1;

    // By what share the routes in use exceed a limit on average.
    private const double SlightAbuse = 0.003;
    private const double GrossAbuse = 0.025;

    // Triples and long cycles wait until the bound moves by less than this share of itself.
    private const double Settled = 0.004;

    // The relaxation is tightened only while the time that is left holds so many exact rounds.
    private const int AffordableRounds = 12;
    private const int RoundsForGauge = 50;
    private const int FewRounds = 100;
    private const double ShareOfExactLoss = 0.3;

    // On longer routes a side gauge multiplies the paths by a hundred, so they start without.
    private const int LongRoute = 22;

    // Enough for the duals to come near what a relaxation will prove.
    private const int RoundsOfTrial = 12;
    private const double StepOfTrial = 0.3;

    private readonly RuleSet rules;
    private readonly FleetBest best;
    private readonly Deadline deadline;
    private readonly Family[] families;
    private readonly FleetMaster master;
    private readonly Rounds<TLanes> rounds;
    private readonly Random random = new(1);
    private readonly double ticksPerCost;
    private readonly bool hasLongRoutes;
    private readonly int mostVehicles;
    private double step = 4 * LeastStep;
    private int tightened;
    private long cutAt;
    private bool isLoosened;

    /// <summary>With no ticks for a cost, only leaving out a required stop counts.</summary>
    public FleetAscent(RuleSet rules, Family[] families, double ticksPerCost, FleetBest best, Deadline deadline, int? vehicles = null)
    {
        mostVehicles = Math.Min(rules.Clients, vehicles ?? rules.Instance.Fleet.Vehicles ?? int.MaxValue);
        (this.rules, this.families, this.ticksPerCost, this.best, this.deadline) = (rules, families, ticksPerCost, best, deadline);
        var trips = FleetStart.Trips(rules, families, best.Plan);
        Courses = Array.ConvertAll(families, family => new FamilyCourses(family, trips.ConvertAll(trip => trip.Clients), deadline));
        hasLongRoutes = trips.Average(trip => trip.Clients.Length) > LongRoute;
        Neighbourhoods = new(rules.Clients + 1);
        Pricing = new(Courses, rules.Clients + 1, Neighbourhoods);
        var rows = RowsWith([]);
        var (duals, scales) = FleetStart.Duals(Courses, trips, rows, Neighbourhoods, best.Plan is not null);
        master = new(families, rows, duals, ticksPerCost > 0 ? scales : Array.ConvertAll(scales, _ => FleetRows.MostDual / 64.0));
        var saved = ticksPerCost > 0 && best.Hooks.Resume is { Families: not null } earlier ? earlier : null;
        trips.FindAll(trip => best.Plan is not null && Allows(trip.Family, trip.Clients))
            .ForEach(trip => master.Add(trip.Family, trip.Clients, saved is null ? 1 : 0));
        if (saved is not null)
        {
            FleetProgress.Restore(saved, master, Neighbourhoods, best, Allows);
        }

        rounds = new(Pricing, families, master, deadline);
    }

    public FamilyCourses[] Courses { get; }

    public Neighbourhoods Neighbourhoods { get; }

    public FleetPricing<TLanes> Pricing { get; }

    /// <inheritdoc cref="Rounds{TLanes}.LastExact"/>
    public Turn LastExact => rounds.LastExact;

    /// <summary>How many the fractional plan uses.</summary>
    public double Vehicles => master.InUse.Where(column => families[column.Family].IsFirst).Sum(column => column.Amount);

    /// <summary>For another process to go on from.</summary>
    public RouteProgress Progress => FleetProgress.Of(master, Neighbourhoods);

    /// <summary>Runs rounds up to the next exact one, or as long as a condition holds. Null if it did not get there.</summary>
    public PricedRound? NextExact(Func<bool> goesOn)
    {
        while (!deadline.HasPassed && !rounds.AreOver && goesOn())
        {
            var (work, gain) = (Pricing.Work, RoundsOfGain * master.Progress);
            var (round, effort, loss) = rounds.Next(gain);
            if (effort == Effort.Exact && rounds.AreOver)
            {
                return round;
            }

            // Where exact rounds are few, the duals must not stray between them to what the quick ones miss.
            loss = Math.Max(loss, rounds.Left < FewRounds ? ShareOfExactLoss * LastExact.Loss : 0);
            best.Refresh();
            if (best.Omissions != master.Rows.Omissions)
            {
                Restate();
            }
            else if (Pricing.HasSideGauges && (rounds.IsTooHard || (hasLongRoutes && rounds.Count == Rounds<TLanes>.RoundOfForecast)))
            {
                isLoosened = rounds.IsTooHard;
                Loosen();
            }
            else if (rounds.Count >= tightened + RoundsBetweenCuts && master.Shortage < MostShortageForCuts && !deadline.HasPassed)
            {
                Tighten(isSettled: gain + loss < Settled * round.Prices.Value);
            }

            // Long steps climb faster, but stray to duals that underprice unknown routes. The loss is kept near the gain.
            step = Math.Clamp(step * (loss > gain ? 0.9 : 1.2), LeastStep, LargestStep);
            master.Step(step, MasterWorkPerPricing * (Pricing.Work - work), deadline);
            if (effort == Effort.Exact)
            {
                return round;
            }
        }

        return null;
    }

    /// <summary>Drops the routes that are no longer allowed.</summary>
    public void Restate() => master.Restate(RowsWith(master.Rows.Cuts), Allows, deadline);

    private bool Allows(int family, int[] route) => family < Courses.Length && Neighbourhoods.Allow(route) && Courses[family].Allows(route);

    private FleetRows RowsWith(Cut[] cuts) =>
        new(families, best.Omissions, (Math.Min(mostVehicles, best.FewestVehicles), mostVehicles), ticksPerCost, cuts);

    // Gives up one gauge: the one that was heeded last, or of the first two the one without which the routes stay dearer.
    private void Loosen()
    {
        var before = Array.ConvertAll(Courses, family => family.Gauges.ToArray());
        var mostGauges = before.Max(gauges => gauges.Length);
        Keep(gauges => gauges[..^1]);
        if (mostGauges == 2 && TrialValue() is var withoutLast)
        {
            Keep(gauges => gauges[1..]);
            if (withoutLast >= TrialValue())
            {
                Keep(gauges => gauges[..^1]);
            }
        }

        rounds.Forget();

        void Keep(Func<Gauge[], Gauge[]> fewer)
        {
            foreach (var (family, gauges) in Courses.Zip(before).Where(family => family.Second.Length == mostGauges && !deadline.HasPassed))
            {
                family.HeedOnly(fewer(gauges) is var rest && !family.Family.Stalls(rest[0]) ? rest : gauges[..^1]);
            }
        }
    }

    // One round would not tell: at duals that were set for other routes, some always gain far more than they will.
    private double TrialValue()
    {
        var (trial, value) = (master.Fork(), 0.0);
        for (var count = 0; count < RoundsOfTrial && !deadline.HasPassed; count++)
        {
            var work = Pricing.Work;
            var round = Pricing.Price(new(trial.Rows, families, trial.Duals, 1), Effort.Rough, deadline);
            round.Routes.ForEach(route => trial.Add(route.Family, route.Clients));
            trial.Step(StepOfTrial, MasterWorkPerPricing * (Pricing.Work - work), deadline);
            value = (round.Prices.Value + round.Bound) / 2.0;
        }

        return value;
    }

    private void Tighten(bool isSettled)
    {
        tightened = rounds.Count;
        if (rounds.IsTooHard || rounds.Left is > 0 and < AffordableRounds)
        {
            return;
        }

        var plan = master.InUse.OrderByDescending(column => column.Amount).ToList();
        var isStrict = ticksPerCost == 0 || (isSettled && !hasLongRoutes);
        var mayHeedMore = ticksPerCost == 0
            || (hasLongRoutes
                ? isSettled && rounds.Left > 3 * RoundsForGauge
                : rounds.Left > (isSettled ? AffordableRounds : RoundsForGauge));
        foreach (var own in plan.GroupBy(column => column.Family).Where(_ => mayHeedMore && !isLoosened))
        {
            if (Courses[own.Key].HeedWhatIsAbused([.. own], isStrict ? SlightAbuse : GrossAbuse))
            {
                rounds.Forget();
            }
        }

        foreach (var column in plan.TakeWhile(column => column.Amount > LeastAmountOfCycle && !deadline.HasPassed))
        {
            Neighbourhoods.ForbidCycle(column.Route, isSettled || ticksPerCost == 0 ? LongCycle : ShortCycle);
        }

        var triples = master.TightCuts.OfType<TripleCut>().Take(Tolls.MostTriples - 10).ToList();
        if (isSettled && LastExact.WorkAtEnd > cutAt)
        {
            cutAt = LastExact.WorkAtEnd;
            var search = new TripleSearch(rules.Clients + 1, plan);
            triples = search.Extend(triples, Math.Min(20 + (rules.Clients / 10), Tolls.MostTriples - triples.Count), deadline);
        }

        master.Restate(RowsWith([.. master.TightCuts.OfType<CapacityCut>(), .. BrokenCapacityCuts(), .. triples]), Allows, deadline);
    }

    // A plan need not enter a set that has no required stop. The search takes an omission for a visit, and so finds few such sets.
    private IEnumerable<CapacityCut> BrokenCapacityCuts()
    {
        if (ticksPerCost == 0 || rules.Clients > MostClientsForCapacityCuts || master.Shortage > MostShortageForCapacityCuts
            || best.FewestVehicles == 0)
        {
            return [];
        }

        return new CapacitySearch<TLanes>(best.Burden, master.Cover, random).Find(CapacityCutsAtOnce, master.Rows.Capacities, deadline)
            .Where(cut => Array.Exists(cut.Clients, best.Omissions.IsRequired));
    }
}
