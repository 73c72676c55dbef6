using Cvrp.Rules;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Fleets;

/// <summary>Raises the bound by column generation, and tries to close the gap whenever that has become much smaller.</summary>
internal sealed class FleetProof<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    // Counted in exact rounds.
    private const int RoundsBeforeYielding = 10;
    private const int RoundsBeforeYieldingWithLists = 60;
    private const int RoundsBeforeConverging = 30;
    private const int RoundsForImpossible = 40;
    private const int RoundsBeforeCounting = 6;
    private const double NegligibleGain = 1e-6;
    private const double StalledGainOfGap = 0.3;

    // Legs are closed once the gap is below this share of a route's cost, and again when it has shrunk to this share.
    private const double WidestGap = 0.15;
    private const double Shrunk = 0.7;
    private const int MostClientsToClose = 600;
    private const double CountingShare = 0.15;

    // With a gap below this share of the cost, lists are worth trying, and the bound keeps its core.
    private const double NearlyClosed = 0.015;

    // Of what a client costs on average.
    private const double ListableGap = 0.8;
    private const int FewestPaths = 50_000;
    private const int NanosecondsPerWork = 20;
    private const int WorkPerPath = 100;
    private const long SliceOfWork = 5_000_000;
    private const long LastWork = long.MaxValue;
    private const int ShortList = 30_000;

    private readonly RuleSet rules;
    private readonly FleetBest best;
    private readonly Deadline deadline;
    private readonly double ticksPerCost;
    private readonly FleetAscent<TLanes> ascent;
    private readonly FleetCloser<TLanes> closer;

    // By exact round, the highest bound in ticks.
    private readonly List<long> records = [];
    private PricedRound? record;
    private int triedVehicles;
    private (double Gap, long Work) narrowed = (double.PositiveInfinity, 0);

    private FleetProof(RuleSet rules, Family[] families, double ticksPerCost, FleetBest best, Deadline deadline)
    {
        (this.rules, this.ticksPerCost, this.best, this.deadline) = (rules, ticksPerCost, best, deadline);
        ascent = new(rules, families, ticksPerCost, best, deadline);
        closer = new(rules, ascent.Courses, ascent.Pricing, ascent.Neighbourhoods, ticksPerCost, best);
    }

    private double Gain => (double)records[^1] - records[records.Count / 2];

    private bool HasConverged => records.Count >= RoundsBeforeConverging && Gain <= NegligibleGain * Math.Abs((double)records[^1]);

    private bool HasStalled => records.Count >= RoundsBeforeYielding && IsNearlyClosed() && Gain < StalledGainOfGap * closer.GapOf(record!);

    private bool GoesOn => !deadline.HasPassed && !best.IsFinal;

    public static void Run(RuleSet rules, FleetBest best, Deadline deadline)
    {
        var ticksPerCost = FleetStart.TicksPerCost(rules, best.Plan);
        if (Families.Of(rules, best.Omissions.IsUnservable, ticksPerCost, deadline) is { } families)
        {
            new FleetProof<TLanes>(rules, families, ticksPerCost, best, deadline).Ascend();
        }
    }

    /// <summary>
    /// Whether not even fractions of routes serve all the required stops, with the fleet or with at most so many vehicles.
    /// </summary>
    public static bool ShowsImpossible(RuleSet rules, FleetBest best, int? vehicles, Deadline deadline)
    {
        var families = Families.Of(rules, best.Omissions.IsUnservable, 0, deadline);
        var ascent = families is null ? null : new FleetAscent<TLanes>(rules, families, 0, best, deadline, vehicles);
        bool IsOpen() => best.Plan is null || best.Plan.Routes.Length > vehicles;
        for (var rounds = 0; rounds < RoundsForImpossible && ascent?.NextExact(IsOpen) is { } round; rounds++)
        {
            if (round is { IsProof: true, Bound: > 0 })
            {
                return true;
            }

            if (rounds >= RoundsBeforeYielding && round is { Routes: [], Prices.Value: <= 0 })
            {
                break;
            }
        }

        return false;
    }

    private void Ascend()
    {
        var (omissions, work, listedAt) = (best.Omissions, 0L, 0L);
        while (ascent.NextExact(() => GoesOn) is { } round)
        {
            // Stricter omissions let the bound rise anew.
            if (round.Prices.Rows.Omissions != omissions)
            {
                omissions = round.Prices.Rows.Omissions;
                records.Clear();
            }

            if (round.IsProof && !(round.Bound <= record?.Bound))
            {
                record = round;
                best.Offer(Math.Min(closer.Cutoff, (round.Bound / ticksPerCost) + best.Unavoidable), BoundMethods.Routes);
                NarrowIfDue(round);
            }

            records.Add(record?.Bound ?? 0);
            CountVehiclesIfDue();
            if (closer.HasWork && GoesOn)
            {
                closer.Solve((ascent.Pricing.Work - work) * NanosecondsPerWork * (closer.Size < ShortList ? 4 : 1), deadline);
            }

            if (HasConverged || (HasStalled && ascent.Pricing.Work > 2 * listedAt))
            {
                ListFurther(HasConverged ? LastWork : ascent.Pricing.Work);
                listedAt = ascent.Pricing.Work;
            }

            work = ascent.Pricing.Work;
            if (HasConverged || (closer.IsComplete && !closer.HasWork))
            {
                return;
            }

            if (ShouldYield() && !ListsNarrowTheGap())
            {
                return;
            }
        }

        if (record is not null && !best.IsFinal)
        {
            best.Hooks.Paused?.Invoke(ascent.Progress);
        }
    }

    private bool ShouldYield() => records.Count >= (closer.CanList ? RoundsBeforeYieldingWithLists : RoundsBeforeYielding)
        && best.ShouldYield(Gain / ticksPerCost) && !IsNearlyClosed();

    // A long search is still hot when the bound stalls, so the gap may be the plan's fault. A list then holds a better one.
    private bool ListsNarrowTheGap()
    {
        if (closer.CanList)
        {
            ListFurther(ascent.Pricing.Work);
        }

        return IsNearlyClosed();
    }

    private bool IsNearlyClosed() =>
        closer.CanList && record is not null && best.Plan is { } plan && closer.GapOf(record) < NearlyClosed * plan.Cost * ticksPerCost;

    // A part of a vehicle pays only a part of its fixed cost and of its way out. If one fewer cannot do, the fleet's row says so.
    private void CountVehiclesIfDue()
    {
        var fewer = (int)(ascent.Vehicles + 0.05);
        if (GoesOn && record is not null && records.Count >= RoundsBeforeCounting && fewer > triedVehicles
            && fewer < best.Plan?.Routes.Length && rules.Clients <= MostClientsToClose && fewer >= best.FewestVehicles
            && closer.GapOf(record) > NearlyClosed * best.Plan.Cost * ticksPerCost)
        {
            triedVehicles = fewer;
            if (ShowsImpossible(rules, best, fewer, deadline.Share(CountingShare)))
            {
                best.FewestVehicles = fewer + 1;
                ascent.Restate();
                records.RemoveRange(0, records.Count - 1);
            }
        }
    }

    private void NarrowIfDue(PricedRound round)
    {
        var (gap, work) = (closer.GapOf(round), ascent.Pricing.Work);
        if (!GoesOn || rules.Clients > MostClientsToClose || best.Plan is not { } plan
            || gap > Math.Min(FleetRows.MostDual, WidestGap * plan.Cost * ticksPerCost / Math.Max(1, plan.Routes.Length))
            || (gap > Shrunk * narrowed.Gap && work < 2 * narrowed.Work)
            || (closer is { IsComplete: true, Size: < ShortList } && gap > narrowed.Gap / 3))
        {
            return;
        }

        var isNear = gap < ListableGap * plan.Cost * ticksPerCost / rules.Clients;
        closer.Narrow(round, (int)Math.Max(1, gap), isNear ? PathsFor(work) : 0, deadline.Share(0.3));
        ascent.Restate();
        narrowed = (gap, ascent.Pricing.Work);
    }

    // Ever longer lists, each of which proves as much as it reaches and may hold a better plan.
    private void ListFurther(long work)
    {
        var reach = record is null ? 0 : Math.Ceiling(Math.Max(1, Math.Min(closer.GapOf(record) / 4, Math.Abs(record.Bound) * 0.001)));
        while (GoesOn && record is not null && closer.CanList && reach <= FleetRows.MostDual
            && (closer.IsComplete || closer.Narrow(record, (int)reach, PathsFor(work), deadline)))
        {
            // The search may find a better plan meanwhile.
            for (var left = work; left > 0 && closer.HasWork && GoesOn; left -= SliceOfWork)
            {
                closer.Solve(SliceOfWork * NanosecondsPerWork, deadline);
                best.Refresh();
            }

            if (closer.IsComplete || closer.HasWork)
            {
                break;
            }

            reach = Math.Min(Math.Ceiling(reach * (closer.Size < ShortList / 10 ? 2 : 1.4)), Math.Max(1, closer.GapOf(record)));
        }

        ascent.Restate();
    }

    private static int PathsFor(long work) => (int)Math.Clamp(work / WorkPerPath, FewestPaths, FleetCloser<TLanes>.MostPaths);
}
