namespace Cvrp.Formats;

/// <summary>The sections of a VRPLIB file that give its nodes times, prizes and backhauls, and the types that promise them.</summary>
internal sealed class VrplibRules
{
    private const string Windows = "TIME_WINDOW_SECTION";

    private static readonly string[] Types =
    [
        "CVRP", "ACVRP", "DCVRP", "ADCVRP", "VRP", "OVRP", "CVRPTW", "VRPTW", "MDVRP", "MDVRPTW", "SDVRPTW", "HFVRP", "HFVRPTW", "PCVRP",
        "PCVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR", "VRPB", "VRPBTW", "VRPSPD", "VRPSPDTW",
    ];

    private readonly double[]? windows, services, releases, prizes;
    private readonly decimal[]? backhauls;
    private readonly double service;

    public VrplibRules(VrplibFile file, VrplibSections sections, Faults faults, ReadOptions options)
    {
        windows = Read(Windows, 2, "time");
        for (var node = 0; 2 * node < windows?.Length; node++)
        {
            if (windows[(2 * node) + 1] < windows[2 * node])
            {
                faults.Add(sections.RowStarts[node],
                    $"the window from {windows[2 * node]} to {windows[(2 * node) + 1]} ends before it starts");
            }
        }

        (releases, prizes) = (Read("RELEASE_TIME_SECTION", 1, "release time"), Read("PRIZE_SECTION", 1, "prize"));
        services = Read("SERVICE_TIME_SECTION", 1, "service time") is { } times && options.ServiceTime is null ? times : null;
        service = options.ServiceTime is null ? file.Number<double>("SERVICE_TIME", options.DecimalComma, NumberSpelling.ReadCost) ?? 0 : 0;
        backhauls = file["BACKHAUL_SECTION"] is null
            ? null
            : sections.ReadPerNode<decimal>("BACKHAUL_SECTION", 1, "backhaul", NumberSpelling.ReadDemand);
        Backhauls = TypeOf(file) is "VRPB" or "VRPBTW" ? Backhauls.LastAfterDelivery : Backhauls.Mixed;

        double[]? Read(string keyword, int width, string noun) =>
            file[keyword] is null ? null : sections.ReadPerNode<double>(keyword, width, noun, NumberSpelling.ReadCost);
    }

    public Backhauls Backhauls { get; }

    public static string TypeOf(VrplibFile file) => file.TextOf("TYPE")?.ToUpperInvariant() ?? "CVRP";

    /// <summary>
    /// A type whose rule is not in the file means that the file is cut short, or states the rule in a way that is not read.
    /// </summary>
    public static void RequireKnownType(VrplibFile file)
    {
        var type = TypeOf(file);
        if (Array.IndexOf(Types, type) < 0)
        {
            throw file.Fault("TYPE", $"the TYPE {UserText.Quote(type)} is not supported, only {string.Join(", ", Types)}");
        }

        Require(type.Contains("TW"), Windows);
        Require(type.Contains("VRPB") || type.Contains("SPD"), "BACKHAUL_SECTION");
        Require(type is ['P', 'C', ..], "PRIZE_SECTION");
        Require(type is ['S', 'D', ..], "VEHICLES_ALLOWED_CLIENTS_SECTION");
        Require(type is ['M', 'T', ..], "VEHICLES_RELOAD_DEPOT_SECTION");

        void Require(bool isPromised, string keyword)
        {
            if (isPromised && file[keyword] is null)
            {
                throw file.Fault("TYPE", $"the TYPE is {type}, but there is no {keyword}");
            }
        }
    }

    /// <summary>Gives the nodes their rules. Returns the service time if it is the same for all, and counts only toward a length.</summary>
    public double AddTo(Stop[] nodes, int[] depots, bool hasTimes)
    {
        var distinct = services?.Where((_, node) => Array.IndexOf(depots, node) < 0).Distinct().Take(2).ToArray() ?? [service];
        var isShared = distinct.Length <= 1 && !hasTimes && (windows ?? releases) is null;
        for (var node = 0; node < nodes.Length && !(isShared && prizes is null && backhauls is null); node++)
        {
            nodes[node] = nodes[node] with
            {
                Windows = windows is null ? [] : [new(windows[2 * node], windows[(2 * node) + 1])],
                Service = isShared || Array.IndexOf(depots, node) >= 0 ? 0 : services?[node] ?? service,
                Release = releases?[node] ?? 0,
                Prize = prizes?[node] is > 0 and var prize ? prize : null,
                Pickups = backhauls?[node] is > 0 and var backhaul ? [backhaul] : [],
            };
        }

        return isShared ? distinct.FirstOrDefault() : 0;
    }
}
