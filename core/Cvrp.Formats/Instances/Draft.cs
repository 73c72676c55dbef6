namespace Cvrp.Formats;

/// <summary>What a file says, in the file's order. <see cref="Complete"/> applies the options and makes the instance.</summary>
internal sealed record Draft(InputFile File, Stop[] Nodes, int Depot)
{
    /// <summary>Below this spacing of the stops, rounding can change a typical leg by more than 5%.</summary>
    private const double FineSpacing = 10;

    public string? Name { get; init; }

    public decimal? Capacity { get; init; }

    public Fleet Fleet { get; init; } = new();

    /// <summary>When null, straight lines or great circles, as the locations are.</summary>
    public Metric? Metric { get; init; }

    public Rounding Rounding { get; init; }

    /// <summary>Row-major costs between the <see cref="Nodes"/>.</summary>
    public double[]? Matrix { get; init; }

    public IReadOnlyList<string> ExtraColumns { get; init; } = [];

    public Instance Complete(ReadOptions options, List<string> warnings)
    {
        var capacity = options.Capacity ?? Capacity ?? throw File.Fault("the vehicles' capacity is not given; add --capacity");
        int[] order = [Depot, .. Enumerable.Range(0, Nodes.Length).Where(node => node != Depot)];
        var nodes = Array.ConvertAll(order, node => Nodes[node]);
        if (nodes[0].Demand != 0)
        {
            warnings.Add(
                $"The depot {UserText.Quote(nodes[0].Id)} has the demand {nodes[0].Demand}, which no vehicle needs to carry.");
        }

        var distances = Matrix is null ? FromLocations(nodes, options, warnings) : FromMatrix(Matrix, order, options);
        try
        {
            Instance instance = new(nodes[0] with { Demand = 0 }, nodes[1..], capacity, distances)
            {
                Name = string.IsNullOrWhiteSpace(Name) ? Path.GetFileNameWithoutExtension(File.Name) : Name,
                Fleet = new()
                {
                    Vehicles = options.Vehicles ?? Fleet.Vehicles,
                    MaxRouteLength = options.MaxRouteLength ?? Fleet.MaxRouteLength,
                    ServiceTime = options.ServiceTime ?? Fleet.ServiceTime,
                    VehicleCost = options.VehicleCost ?? Fleet.VehicleCost,
                },
                ExtraColumns = ExtraColumns,
                Warnings = warnings,
            };
            return options.SplitOversized ? instance.SplitOversized() : instance;
        }
        catch (InputException error)
        {
            throw new InputException($"{File.Name}: {error.Message}", error);
        }
    }

    private static double Spacing(Location[] locations)
    {
        var width = locations.Max(at => at.X) - locations.Min(at => at.X);
        var height = locations.Max(at => at.Y) - locations.Min(at => at.Y);
        return Math.Max(Math.Sqrt(width * height / locations.Length), double.Hypot(width, height) / locations.Length);
    }

    private Distances FromMatrix(double[] cells, int[] order, ReadOptions options)
    {
        for (var cell = 0; options.RoundCosts == true && cell < cells.Length; cell++)
        {
            cells[cell] = Math.Floor(cells[cell] + 0.5);
        }

        Distances distances = new(cells, Nodes.Length);
        return Depot == 0 ? distances : distances.Select(order);
    }

    private Distances FromLocations(Stop[] nodes, ReadOptions options, List<string> warnings)
    {
        var locations = Array.ConvertAll(
            nodes, stop =>
                stop.Location ?? throw File.Fault($"{UserText.Quote(stop.Id)} has no coordinates; add them, or give --matrix"));
        var metric = Metric ?? (locations[0].IsGeographic ? Cvrp.Metric.GreatCircle : Cvrp.Metric.Euclidean);
        if (options.RoundCosts is null && Rounding != Rounding.None && !locations[0].IsGeographic
            && Spacing(locations) is > 0 and < FineSpacing)
        {
            warnings.Add(
                "The stops lie so close together that rounding each leg to an integer, as the file prescribes, "
                + "changes costs materially. --rounding none keeps exact distances.");
        }

        return new(locations, metric, options.RoundCosts is not { } round ? Rounding : round ? Rounding.Nearest : Rounding.None);
    }
}
