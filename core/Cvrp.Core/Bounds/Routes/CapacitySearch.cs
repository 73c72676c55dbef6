using System.Runtime.CompilerServices;
using Cvrp.Vectors;

namespace Cvrp.Bounds.Routes;

/// <summary>
/// Finds capacity cuts that a fractional plan breaks. A tabu search moves one client at a time into or out of a set,
/// so that the plan enters it least often while its demand stays above some number of full loads.
/// </summary>
internal sealed class CapacitySearch<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const double LeastViolation = 0.02;
    private const double MostOverlap = 0.8;
    private const int Starts = 100;
    private const int Patience = 40;
    private const int Tenure = 8;
    private const float Noise = 0.05f;

    // What a move is charged for each load that the set is then short of its aim, at most, and for each load beyond it.
    private const float MostUrge = 5;
    private const float Restraint = 0.7f;

    // Above what single precision drifts by while a search circles.
    private const double LeastImprovement = 1e-3;

    private readonly Burden burden;
    private readonly int nodes;
    private readonly Random random;
    private readonly (int To, float Flow)[][] edges;
    private readonly float[] visits;
    private readonly float[] shares;
    private readonly float[] noise;

    // By node: 1 outside the set and -1 inside, the entries that it adds to the set, and the move until which it is tabu.
    private readonly float[] signs;
    private readonly float[] added;
    private readonly int[] tabuUntil;
    private readonly List<int> moves = [];
    private (double Entries, long Load, int Size) set;

    public CapacitySearch(Burden burden, IReadOnlyList<Column> plan, Random random)
    {
        (this.burden, this.random, nodes) = (burden, random, burden.Demand.Length);
        var width = (nodes + Width.MostLanes - 1) / Width.MostLanes * Width.MostLanes;
        (visits, signs, added, tabuUntil) = (new float[width], new float[width], new float[width], new int[width]);
        shares = [.. burden.Demand.Select(demand => (float)demand / burden.Capacity), .. new float[width - nodes]];
        noise = [.. Enumerable.Range(0, 2 * width).Select(_ => Noise * random.NextSingle())];
        var flows = Array.ConvertAll(burden.Demand, _ => new Dictionary<int, float>());
        foreach (var column in plan)
        {
            var (route, amount) = (column.Route, (float)column.Amount);
            Array.ForEach(route, client => visits[client] += amount);
            for (var at = 1; at < route.Length; at++)
            {
                var (a, b) = (route[at - 1], route[at]);
                flows[a][b] = flows[b][a] = flows[a].GetValueOrDefault(b) + amount;
            }
        }

        edges = Array.ConvertAll(flows, around => around.Select(edge => (edge.Key, edge.Value)).ToArray());
    }

    /// <summary>At most so many new cuts, the most violated first. Searches start from one client, all, or a known cut.</summary>
    public List<CapacityCut> Find(int most, CapacityCut[] known, Deadline deadline)
    {
        int[] everyone = [.. Enumerable.Range(1, nodes - 1)];
        var vehicles = burden.VehiclesFor(burden.Demand.Sum());
        var starts = Enumerable.Range(0, Starts)
            .Select(start => start % 4 == 0
                ? (Clients: everyone, Loads: vehicles - Math.Floor(Math.Pow(vehicles, random.NextDouble())))
                : ([1 + random.Next(everyone.Length)], Math.Floor(Math.Pow(vehicles + 1, random.NextDouble())) - 1))
            .Concat(known.OrderBy(_ => random.Next()).Take(Starts).Select(cut => (cut.Clients, Loads: cut.Vehicles - 1.0)));
        var seen = known.Select(cut => cut.Clients).ToHashSet(SameClients.Comparer);
        var found = starts.TakeWhile(_ => !deadline.HasPassed)
            .Select(start => Search(start.Clients, start.Loads > 0 ? start.Loads : random.NextDouble()))
            .Where(result => result.Violation > LeastViolation && seen.Add(result.Cut!.Clients))
            .OrderByDescending(result => result.Violation);
        List<CapacityCut> chosen = [];
        foreach (var (cut, _) in found.TakeWhile(_ => chosen.Count < most))
        {
            if (!chosen.Exists(other => DoSameWork(cut!, other)))
            {
                chosen.Add(cut!);
            }
        }

        return chosen;
    }

    private bool DoSameWork(CapacityCut a, CapacityCut b)
    {
        var shared = 0;
        for (var (i, j) = (0, 0); a.Vehicles == b.Vehicles && i < a.Clients.Length && j < b.Clients.Length;)
        {
            var order = a.Clients[i] - b.Clients[j];
            (shared, i, j) = (order == 0 ? shared + 1 : shared, order <= 0 ? i + 1 : i, order >= 0 ? j + 1 : j);
        }

        var size = Math.Max(a.Clients.Length, b.Clients.Length);
        return size - shared < (1 - MostOverlap) * Math.Min(size, nodes - size);
    }

    [MethodImpl(Hot)]
    private (CapacityCut? Cut, double Violation) Search(int[] start, double loads)
    {
        Reset(start);
        var (urge, noiseStart) = (float.Lerp(1, MostUrge, random.NextSingle()), random.Next(signs.Length));
        var (bestMoves, bestViolation, nearest) = (0, LeastViolation, double.MaxValue);
        for (var idle = 0; idle < Patience && moves.Count < nodes + (4 * Patience); idle++)
        {
            var missing = loads - ((double)set.Load / burden.Capacity);
            var violation = set.Size > 0 ? burden.VehiclesFor(set.Load) - set.Entries : 0;
            if (violation > bestViolation + LeastImprovement)
            {
                (bestMoves, bestViolation, idle) = (moves.Count, violation, 0);
            }

            // Patience starts only once the set has grown or shrunk to its size.
            if (Math.Abs(missing) < nearest)
            {
                (nearest, idle) = (Math.Abs(missing), 0);
            }

            if (BestMove((float)missing, urge, noiseStart) is not (> 0 and var client))
            {
                break;
            }

            Flip(client);
            moves.Add(client);
            tabuUntil[client] = moves.Count + 2 + random.Next(Tenure);
        }

        for (var move = moves.Count - 1; move >= bestMoves; move--)
        {
            Flip(moves[move]);
        }

        var clients = Enumerable.Range(1, nodes - 1).Where(client => signs[client] < 0);
        return bestViolation > LeastViolation ? (new([.. clients], burden.VehiclesFor(set.Load)), bestViolation) : default;
    }

    private void Reset(int[] start)
    {
        set = default;
        moves.Clear();
        Array.Fill(signs, 1);
        visits.CopyTo(added, 0);
        Array.Fill(tabuUntil, int.MaxValue);
        Array.Clear(tabuUntil, 1, nodes - 1);
        Array.ForEach(start, Flip);

        // One client stays where it is put, so that searches from the same start differ.
        var anchor = start[random.Next(start.Length)];
        tabuUntil[anchor] = int.MaxValue;
        if (start.Length == nodes - 1)
        {
            Flip(anchor);
        }
    }

    // The move that adds the fewest entries, with a charge for each load that is then missing. 0 if every move is tabu.
    [MethodImpl(Hot)]
    private int BestMove(float missing, float urge, int noiseStart)
    {
        var (least, clients) = (TLanes.All(float.MaxValue), default(TLanes));
        for (var start = 0; start < signs.Length; start += TLanes.Count)
        {
            var sign = Blocks<TLanes>.At(signs, start);
            var left = TLanes.All(missing) - (sign * Blocks<TLanes>.At(shares, start));
            var charge = TLanes.Max((left * TLanes.All(urge)) + TLanes.All((float)LeastViolation), left * TLanes.All(-Restraint));
            var score = (sign * Blocks<TLanes>.At(added, start)) + charge + Blocks<TLanes>.At(noise, noiseStart + start);
            var isBetter = TLanes.Less(score, least) & TLanes.IntLess(Blocks<TLanes>.At(tabuUntil, start), TLanes.All(moves.Count + 1));
            least = TLanes.Select(isBetter, score, least);
            clients = TLanes.Select(isBetter, TLanes.IntAdd(TLanes.Indices, TLanes.All(start)), clients);
        }

        return TLanes.Select(TLanes.AtMost(least, TLanes.All(least.Least)), clients, TLanes.All(int.MaxValue)).IntLeast;
    }

    [MethodImpl(Hot)]
    private void Flip(int client)
    {
        var sign = (int)signs[client];
        set = (set.Entries + (sign * added[client]), set.Load + (sign * burden.Demand[client]), set.Size + sign);
        signs[client] = -sign;
        foreach (var (to, flow) in edges[client])
        {
            added[to] -= sign * flow;
        }
    }
}
