namespace Cvrp.Formats;

/// <summary>Reads the vehicles and tasks of a problem, and refuses what VROOM refuses.</summary>
internal sealed class VroomParser
{
    private const double SlowestSpeed = 0.001;
    private const double FastestSpeed = 5;

    private readonly VroomFields fields;
    private readonly VroomPlaces places;
    private readonly HashSet<string> stopIds = new(StringComparer.Ordinal);
    private readonly HashSet<string> planned = new(StringComparer.Ordinal);
    private readonly Dictionary<ulong, int> vehiclesById = [];
    private int amounts;

    private VroomParser(VroomDocument root) =>
        (fields, places) = (new([.. root.Members.Keys.Except(VroomFields.Root), .. root.Unknown]), new(root.Profiles));

    /// <exception cref="InputException">The problem is wrong, or has a field that we do not plan for.</exception>
    public static VroomProblem Parse(InputFile file, string? encoding = null)
    {
        List<string> warnings = [];
        var source = SourceText.Decode(file, encoding, warnings);
        var problem = JsonText.Guarded(source, () =>
        {
            VroomDocument root = new(source);
            return new VroomParser(root).Read(file, root);
        });

        // The decoder's own warning names an option that the stand-in does not have.
        string[] misread = warnings.Count > 0 ? [$"{file.Name} is not UTF-8, so its descriptions may look wrong."] : [];
        return problem with { Warnings = [.. misread, .. problem.Warnings] };
    }

    private static string[] SkillsOf(VroomValue owner) =>
        [.. (owner["skills"]?.Wholes ?? []).Order().Distinct().Select(skill => $"{skill}")];

    private static string DescriptionOf(VroomValue owner) => owner["description"]?.Text ?? "";

    private VroomProblem Read(InputFile file, VroomDocument root)
    {
        if (ItemsOf("vehicles") is not [var first, ..] fleet)
        {
            throw file.Fault("there is no vehicle in \"vehicles\"");
        }

        amounts = first["capacity"]?.Items.Length ?? 0;
        VroomTask[] tasks = [.. ItemsOf("jobs").Select(JobOf), .. ItemsOf("shipments").SelectMany(ShipmentOf)];
        if (tasks.Length == 0)
        {
            throw file.Fault("there is no task in \"jobs\" or \"shipments\"");
        }

        return new(file, Array.ConvertAll(fleet, VehicleOf), tasks, root.Profiles)
        {
            Options = root.Members.GetValueOrDefault("options"),
            Warnings = [.. fields.Warnings(file)],
        };

        VroomValue[] ItemsOf(string name) => root.Members.GetValueOrDefault(name)?.Items ?? [];
    }

    private VroomTask JobOf(VroomValue job)
    {
        fields.Admit(job, VroomFields.Job);

        // The old "amount" counts only where there is neither of its successors.
        var delivery = job["delivery"] ?? (job["pickup"] is null ? job["amount"] : null);
        return TaskOf(VroomTask.Job, job, job, AmountOf(job["pickup"]), AmountOf(delivery));
    }

    private VroomTask[] ShipmentOf(VroomValue shipment)
    {
        var amount = AmountOf(fields.Admit(shipment, VroomFields.Shipment)["amount"]);
        return [EndOf(VroomTask.Pickup, amount, AmountOf(null)), EndOf(VroomTask.Delivery, AmountOf(null), amount)];

        VroomTask EndOf(string type, long[] loaded, long[] unloaded) =>
            TaskOf(type, fields.Admit(shipment.Required(type), VroomFields.ShipmentEnd), shipment, loaded, unloaded);
    }

    // The owner, a job itself or a shipment, has the skills and the priority.
    private VroomTask TaskOf(string type, VroomValue value, VroomValue owner, long[] loaded, long[] unloaded)
    {
        VroomTask task = new(type, value.Id, places.OfTask(value), loaded, unloaded)
        {
            Setup = value["setup"]?.Whole ?? 0,
            Service = value["service"]?.Whole ?? 0,
            Windows = VroomWindows.Several(value["time_windows"]),
            Description = DescriptionOf(value),
            Skills = SkillsOf(owner),
            Priority = owner["priority"] is not { } priority ? 0
                : priority.Whole <= Limits.Priority ? (int)priority.Whole
                : throw priority.Wrong($"from 0 to {Limits.Priority}"),
        };
        return stopIds.Add(task.StopId) ? task : throw value.Fault($"the {type} id {task.Id} is used twice");
    }

    private long[] AmountOf(VroomValue? value) => value is null ? new long[amounts]
        : value.Wholes is var amount && amount.Length == amounts ? amount
        : throw value.Fault($"it has the length {amount.Length}, but the first vehicle's capacity has the length {amounts}");

    private VroomVehicle VehicleOf(VroomValue value)
    {
        var (id, start, end) = (fields.Admit(value, VroomFields.Vehicle).Id, places.Read(value, "start"), places.Read(value, "end"));
        if (start is null && end is null)
        {
            throw value.Fault("the vehicle needs a start or an end");
        }

        var namesakes = vehiclesById[id] = vehiclesById.GetValueOrDefault(id) + 1;
        var shift = VroomWindows.One(value["time_window"]);
        return new(id, namesakes == 1 ? $"{id}" : $"{id} #{namesakes}", start, end, RatesOf(value))
        {
            Profile = value["profile"]?.Text is { Length: > 0 } profile ? profile : VroomVehicle.UsualProfile,
            Capacity = AmountOf(amounts > 0 ? value.Required("capacity") : value["capacity"]),
            Skills = SkillsOf(value),
            Shift = shift,
            Breaks = value["breaks"] is { } breaks ? BreaksOf(breaks, shift) : [],
            MaxTasks = value["max_tasks"]?.Whole,
            MaxTravelTime = value["max_travel_time"]?.Whole,
            MaxDistance = value["max_distance"]?.Whole,
            Description = DescriptionOf(value),
            Steps = [.. (value["steps"]?.Items ?? []).Select(PlannedStop).OfType<string>()],
        };
    }

    private VroomRates RatesOf(VroomValue vehicle)
    {
        var costs = vehicle["costs"] is { } given ? fields.Admit(given, VroomFields.Costs) : null;
        var speed = vehicle["speed_factor"] is not { } factor ? 1
            : factor.Number is >= SlowestSpeed and <= FastestSpeed ? factor.Number
            : throw factor.Wrong($"from {SlowestSpeed} to {FastestSpeed}");
        return new(speed, costs?["fixed"]?.Whole ?? 0, costs?["per_hour"]?.Whole ?? VroomRates.UsualPerHour, costs?["per_km"]?.Whole ?? 0);
    }

    private VroomBreak[] BreaksOf(VroomValue list, TimeWindow? shift)
    {
        VroomBreak[] breaks =
        [
            .. list.Items.Select(rest => fields.Admit(rest, VroomFields.Break))
                .Select(rest => new VroomBreak(
                    rest.Id, rest["service"]?.Whole ?? 0, VroomWindows.Several(rest["time_windows"]), DescriptionOf(rest)))
                .OrderBy(rest => rest.Windows.FirstOrDefault(TimeWindow.Always) is var first ? (first.Opens, first.Closes) : default),
        ];
        var free = breaks.Aggregate((long?)VroomWindows.TicksOf(shift?.Opens ?? 0), (ticks, rest) =>
            ticks is { } ready ? VroomWindows.Earliest(rest.Windows, ready) + VroomWindows.TicksOf(rest.Service) : null);
        return breaks.DistinctBy(rest => rest.Id).Count() < breaks.Length ? throw list.Fault("two breaks have the same id")
            : free <= VroomWindows.TicksOf(shift?.Closes ?? uint.MaxValue) ? breaks
            : throw list.Fault("the breaks do not fit one after the other in their windows and the vehicle's");
    }

    // Null for a step that is no task: the solver places the breaks itself.
    private string? PlannedStop(VroomValue step)
    {
        var type = fields.Admit(step, VroomFields.Step).Required("type");
        if (type.Text is not (VroomTask.Job or VroomTask.Pickup or VroomTask.Delivery))
        {
            return type.Text is "start" or "end" or "break" ? null : throw type.Wrong("start, job, pickup, delivery, break or end");
        }

        var id = VroomTask.StopIdOf(type.Text, step.Id);
        return !stopIds.Contains(id) ? throw step.Fault($"there is no {type.Text} {step.Id}")
            : planned.Add(id) ? id
            : throw step.Fault($"the {type.Text} {step.Id} is in the steps twice");
    }
}
