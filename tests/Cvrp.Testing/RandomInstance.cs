using System.Text;
using Cvrp.Formats;

namespace Cvrp.Testing;

internal static class RandomInstance
{
    /// <summary>A VRPLIB file with stops spread over a square, and about three to a vehicle.</summary>
    public static string Vrplib(int stops, int seed = 1)
    {
        var random = new Random(seed);
        var nodes = Enumerable.Range(1, stops + 1).ToList();
        return new StringBuilder($"NAME : random-{stops}-{seed}\nTYPE : CVRP\nDIMENSION : {nodes.Count}\n")
            .Append("EDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 100\nNODE_COORD_SECTION\n")
            .AppendJoin("", nodes.Select(node => $"{node} {random.Next(1000)} {random.Next(1000)}\n"))
            .Append("DEMAND_SECTION\n")
            .AppendJoin("", nodes.Select(node => $"{node} {(node == 1 ? 0 : random.Next(1, 65))}\n"))
            .Append("DEPOT_SECTION\n1\n-1\nEOF\n")
            .ToString();
    }

    /// <summary>Whether the JSON plan serves the file's stops, at the cost that it states.</summary>
    public static bool IsSolvedBy(BinaryData file, BinaryData? json, IReadOnlyDictionary<string, string>? options = null)
    {
        if (json is null)
        {
            return false;
        }

        var plan = PlanReader.Read(json.ToStream(), "plan.json");
        var instance = InstanceReader.Read(file.ToStream(), "random.vrp", options is null ? null : RunOptions.Parse(options).Read);
        var check = PlanChecker.Check(instance, plan.Routes.Select(route => route.Stops));
        return check.IsFeasible && check.Cost == plan.Cost;
    }
}
