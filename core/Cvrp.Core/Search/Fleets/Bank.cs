using System.Runtime.CompilerServices;
using Cvrp.Rules;

namespace Cvrp.Search;

/// <summary>
/// The stops of a part that no route serves, and what that is worth. A shipment is known by its start. A required stop gets dearer
/// the longer it is left out, until it displaces easier ones (Christiaens and Vanden Berghe's absence counters).
/// </summary>
internal sealed class Bank
{
    // A priority's last price, in multiples of what serving a stop can cost.
    private const double LastPriorityPrice = 30;

    private readonly SearchSpace space;
    private readonly Errand[] errands;
    private readonly double moveCost;
    private readonly double dear;
    private readonly double meanRank;
    private readonly List<int> required = [];
    private readonly List<int> optional = [];

    // By node: its place in its list, counted from 1, and the batches for which it was left out.
    private readonly int[] places;
    private readonly int[] batches;

    // What the move has taken up, and what it has left out.
    private readonly List<int> adopted = [];
    private readonly List<int> dropped = [];
    private double pricePerRank;

    public Bank(SearchSpace space, Part part, Absence[]? absences)
    {
        (this.space, errands, moveCost, dear) = (space, space.Fleet!.Rules.Errands, space.Fleet.Rules.MoveCost, space.Fleet.Dear);
        (places, batches) = (new int[errands.Length], new int[errands.Length]);
        meanRank = part.Clients.Select(client => errands[client].Rank).Where(rank => rank > 0).DefaultIfEmpty(1).Average();
        pricePerRank = LastPriorityPrice * dear;
        var absent = part.Absent.ToHashSet();
        foreach (var client in part.Absent.Where(client => errands[client].Cargo != Cargo.ShipmentEnd
            || !absent.Contains(errands[client].Partner)))
        {
            Add(client);
        }

        foreach (var (client, count) in absences ?? [])
        {
            batches[client] = Math.Max(batches[client], count);
        }

        Own = part.Clients;
    }

    /// <summary>How many required stops or shipments were left out at the last commit.</summary>
    public int Required => required.Count;

    public long Shortfall { get; private set; }

    public double Prizes { get; private set; }

    /// <summary>How many of the stops that are left out had a vehicle before.</summary>
    public int Moved { get; private set; }

    /// <summary>What the move so far adds.</summary>
    public double Change { get; private set; }

    /// <summary>Whether the move has changed which stops are left out.</summary>
    public bool HasChanged => adopted.Count != dropped.Count || !adopted.TrueForAll(dropped.Contains);

    public Absence[] Absences => [.. Own.Where(client => batches[client] > 0).Select(client => new Absence(client, batches[client]))];

    private int[] Own { get; }

    /// <summary>What leaving a stop out adds. Once all required stops are served, none may be left out again.</summary>
    [MethodImpl(Inline)]
    public double Price(int client)
    {
        var errand = errands[client];
        return errand.IsOptional ? Worth(errand) : required.Count > 0 ? dear * (1 + batches[client]) : double.PositiveInfinity;
    }

    /// <summary>Comes before each batch of moves. A hot search may give up some priority, or it would never get past a full day.</summary>
    public void Adapt(double temperature, double progress)
    {
        required.ForEach(client => batches[client]++);
        var (first, last) = (Tuning.FirstPriorityPrice * Math.Max(temperature, 0.01) * space.MeanHeat, LastPriorityPrice * dear);
        pricePerRank = first * Math.Pow(last / first, progress) / meanRank;
    }

    /// <summary>Half of the moves are about a required stop while one is left out.</summary>
    [MethodImpl(Hot)]
    public int Centre(int drawn, FastRandom random) =>
        required.Count > 0 && random.Below(2) == 0 ? required[random.Below(required.Count)] : drawn;

    /// <summary>
    /// Starts a move, and takes up some stops near its centre. A window may suit a route that is not near, so one more is random.
    /// </summary>
    [MethodImpl(Hot)]
    public List<int> Adopt(int centre, FastRandom random)
    {
        adopted.Clear();
        dropped.Clear();
        Change = 0;
        if (required.Count + optional.Count > 0)
        {
            var most = 1 + random.Below(Tuning.MostAdopted);
            Offer(centre);
            foreach (var neighbour in space.Neighbours[centre])
            {
                if (adopted.Count < most && random.Below(4) > 0)
                {
                    Offer(neighbour);
                }
            }

            var list = required.Count > 0 ? required : optional;
            if (list[random.Below(list.Count)] is var any && (!errands[any].IsOptional || errands[any].Rank > 0))
            {
                Offer(any);
            }
        }

        return adopted;
    }

    /// <summary>Whether the stop is left out, and only its prize speaks for it.</summary>
    [MethodImpl(Inline)]
    public bool HasPrize(int client) => places[client] > 0 && errands[client] is { IsOptional: true, Rank: 0 };

    /// <summary>Starts a move that takes up a stop, and then so many of those around it, the nearest first.</summary>
    public List<int> AdoptAround(int centre, int most)
    {
        Begin();
        Offer(centre);
        for (var index = 0; index < adopted.Count && adopted.Count < most; index++)
        {
            foreach (var neighbour in space.Neighbours[adopted[index]])
            {
                if (adopted.Count < most)
                {
                    Offer(neighbour);
                }
            }
        }

        return adopted;
    }

    /// <summary>Takes up a stop that is left out, if it is.</summary>
    [MethodImpl(Hot)]
    public void Offer(int client)
    {
        client = places[client] == 0 ? errands[client].Partner : client;
        if (places[client] > 0 && !adopted.Contains(client))
        {
            adopted.Add(client);
            Change -= Price(client);
        }
    }

    /// <summary>Starts a move that takes up nothing by itself.</summary>
    public void Begin()
    {
        adopted.Clear();
        dropped.Clear();
        Change = 0;
    }

    [MethodImpl(Hot)]
    public void LeaveOut(int client)
    {
        dropped.Add(client);
        Change += Price(client);
    }

    /// <summary>Comes before the routes' own commit.</summary>
    [MethodImpl(Hot)]
    public void Commit(int[] routeOf)
    {
        foreach (var client in adopted)
        {
            var list = Count(client, -1);
            (list[places[client] - 1], places[list[^1]]) = (list[^1], places[client]);
            places[client] = 0;
            list.RemoveAt(list.Count - 1);
        }

        foreach (var client in dropped)
        {
            Add(client);
            routeOf[client] = routeOf[errands[client].Cargo == Cargo.ShipmentStart ? errands[client].Partner : client] = -1;
        }
    }

    [MethodImpl(Hot)]
    private double Worth(Errand errand) => errand.Prize + errands[errand.Partner].Prize + (errand.Home >= 0 ? moveCost : 0)
        + (errand.Rank > 0 ? pricePerRank * (errand.Rank + errands[errand.Partner].Rank + (meanRank / 50)) : 0);

    private void Add(int client)
    {
        var list = Count(client, 1);
        list.Add(client);
        places[client] = list.Count;
    }

    // A stop without a partner has the first depot for one, which is worth nothing.
    [MethodImpl(Inline)]
    private List<int> Count(int client, int sign)
    {
        var (errand, other) = (errands[client], errands[errands[client].Partner]);
        (Shortfall, Prizes) = (Shortfall + (sign * (errand.Rank + other.Rank)), Prizes + (sign * (errand.Prize + other.Prize)));
        Moved += sign * ((errand.Home >= 0 ? 1 : 0) + (other.Home >= 0 ? 1 : 0));
        return errand.IsOptional ? optional : required;
    }
}
