namespace Cvrp.Formats;

/// <summary>A problem in VROOM's terms and whole numbers: seconds, metres and its own ids.</summary>
/// <param name="File">Where it came from.</param>
/// <param name="Vehicles">At least one.</param>
/// <param name="Tasks">The jobs, and then each shipment's pickup followed by its delivery.</param>
/// <param name="Profiles">The matrices by profile, as far as they are known.</param>
internal sealed record VroomProblem(
    InputFile File, VroomVehicle[] Vehicles, VroomTask[] Tasks, IReadOnlyDictionary<string, VroomProfile> Profiles)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The flags that a request to vroom-express may carry.</summary>
    public VroomValue? Options { get; init; }

    /// <summary>How many numbers each amount has. There may be none.</summary>
    public int Amounts => Vehicles[0].Capacity.Length;

    public IEnumerable<VroomPlace> Places =>
        Vehicles.SelectMany(vehicle => new[] { vehicle.Start, vehicle.End }).OfType<VroomPlace>().Concat(Tasks.Select(task => task.Place));

    /// <summary>VROOM has one solver for problems with windows or breaks and one for the rest, and they round costs differently.</summary>
    public bool HasWindows() => Array.Exists(Tasks, task => task.Windows.Length > 0)
        || Array.Exists(Vehicles, vehicle => vehicle.Shift is not null || vehicle.Breaks.Length > 0);
}

/// <param name="Index">Its row in the matrices.</param>
/// <param name="IsIndexGiven">False if the reader numbered it by its coordinates.</param>
/// <param name="Coordinates">As given. Beside matrices they may be any two numbers.</param>
internal sealed record VroomPlace(int Index, bool IsIndexGiven, (double Lon, double Lat)? Coordinates)
{
    public bool IsOnGlobe => Coordinates is { Lon: >= -180 and <= 180, Lat: >= -90 and <= 90 };
}

/// <summary>A job, or one end of a shipment.</summary>
/// <param name="Type"><see cref="Job"/>, <see cref="Pickup"/> or <see cref="Delivery"/>.</param>
/// <param name="Id">Unique within the type.</param>
/// <param name="Place">Where it is.</param>
/// <param name="Loaded">What the vehicle takes on.</param>
/// <param name="Unloaded">What it leaves.</param>
internal sealed record VroomTask(string Type, ulong Id, VroomPlace Place, long[] Loaded, long[] Unloaded)
{
    public const string Job = "job";
    public const string Pickup = "pickup";
    public const string Delivery = "delivery";

    public long Setup { get; init; }

    public long Service { get; init; }

    /// <summary>In order; none means any time.</summary>
    public TimeWindow[] Windows { get; init; } = [];

    public string[] Skills { get; init; } = [];

    public int Priority { get; init; }

    public string Description { get; init; } = "";

    public string StopId => StopIdOf(Type, Id);

    /// <summary>What our plans call a task. A job, a pickup and a delivery may share a number.</summary>
    public static string StopIdOf(string type, ulong id) => type == Job ? $"{id}" : $"{type}-{id}";
}

internal sealed record VroomBreak(ulong Id, long Service, TimeWindow[] Windows, string Description);

/// <param name="Id">VROOM lets vehicles share one.</param>
/// <param name="Name">What our plans call it: the id, and a number if an earlier vehicle has the same.</param>
/// <param name="Start">Null to start at the first task.</param>
/// <param name="End">Null to end at the last.</param>
/// <param name="Rates">Its speed and costs.</param>
internal sealed record VroomVehicle(ulong Id, string Name, VroomPlace? Start, VroomPlace? End, VroomRates Rates)
{
    public const string UsualProfile = "car";

    public string Profile { get; init; } = UsualProfile;

    public long[] Capacity { get; init; } = [];

    public string[] Skills { get; init; } = [];

    public TimeWindow? Shift { get; init; }

    /// <summary>In the order in which they are taken.</summary>
    public VroomBreak[] Breaks { get; init; } = [];

    public long? MaxTasks { get; init; }

    public long? MaxTravelTime { get; init; }

    public long? MaxDistance { get; init; }

    public string Description { get; init; } = "";

    /// <summary>The stop ids of a route to start the search from.</summary>
    public string[] Steps { get; init; } = [];
}

internal sealed record VroomProfile(VroomMatrix? Durations, VroomMatrix? Distances, VroomMatrix? Costs);

/// <summary>A square matrix by rows. Its diagonal counts between two tasks at one place.</summary>
internal sealed record VroomMatrix(uint[] Cells, int Size)
{
    public long this[int from, int to] => Cells[(from * Size) + to];
}
