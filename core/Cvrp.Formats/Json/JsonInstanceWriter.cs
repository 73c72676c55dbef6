using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>Writes any instance as JSON that reads back to an equal one, with no option and no other file.</summary>
internal sealed class JsonInstanceWriter(Utf8JsonWriter json)
{
    private const int BufferBytes = 1 << 16;

    public static void Write(Stream stream, Instance instance)
    {
        using Utf8JsonWriter json = new(stream);
        new JsonInstanceWriter(json).Write(instance.IsSplit ? InstanceChange.Unsplit(instance) : instance, instance.IsSplit);
    }

    private void Write(Instance instance, bool isSplit)
    {
        List<Roads> profiles =
            [.. instance.Kinds.Select(kind => kind.Roads).OfType<Roads>().Where(own => (own.Lengths ?? own.Times) is not null).Distinct()];
        var (fleet, lengths) = (instance.Fleet, instance.Roads?.Lengths);
        json.WriteStartObject();
        Text("name", instance.Name);
        Flag("verbatim", true);
        Flag("splitOversized", isSplit);
        Flag("roadTimes", instance.ReadAs.Contains(Travel.OfServer));
        Text("timeUnit", instance.UsesClock ? "seconds" : null);
        Text("metric", lengths?.Metric is { } metric ? JsonInstanceReader.Metrics[(int)metric] : null);
        Text("rounding", lengths?.Metric is not null ? JsonInstanceReader.Roundings[(int)lengths.Rounding] : null);
        Text("backhauls", fleet.Backhauls switch { Backhauls.Mixed => null, Backhauls.Last => "last", _ => "after-delivery" });
        Number("maxVehicles", fleet.Vehicles);
        Number("maxRouteLength", fleet.MaxRouteLength);
        Number("serviceTime", fleet.ServiceTime, 0);
        Number("vehicleCost", fleet.VehicleCost, 0);
        List("noteNames", instance.ExtraColumns, json.WriteStringValue);
        List("vehicles", instance.Kinds, kind => Write(kind, kind.Roads is null ? -1 : profiles.IndexOf(kind.Roads)));
        List("depots", instance.Depots, Write);
        List("stops", instance.Stops, Write, evenIfEmpty: true);
        Matrix("matrix", lengths?.Metric is null ? lengths : null);
        Matrix("durations", instance.Roads?.Times);
        if (profiles.Count > 0)
        {
            json.WriteStartObject("profiles");
            foreach (var (index, roads) in profiles.Index())
            {
                json.WriteStartObject($"p{index}");
                Matrix("matrix", roads.Lengths);
                Matrix("durations", roads.Times);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void Write(Stop stop)
    {
        json.WriteStartObject();
        Text("id", stop.Id);
        Number(stop.Location?.IsGeographic == true ? "lon" : "x", stop.Location?.X);
        Number(stop.Location?.IsGeographic == true ? "lat" : "y", stop.Location?.Y);
        Number("z", stop.Location?.Z, 0);
        Number("place", stop.Place);
        List<decimal>("demand", [stop.Demand, .. stop.MoreDemands], json.WriteNumberValue);
        List("pickup", stop.Pickups, json.WriteNumberValue);
        Text("deliverTo", stop.DeliverTo);
        List("windows", stop.Windows, Write);
        Number("service", stop.Service, 0);
        Number("setup", stop.Setup, 0);
        Number("release", stop.Release, 0);
        Number("prize", stop.Prize);
        Number("priority", stop.Priority);
        List("skills", stop.Skills, json.WriteStringValue);
        List("allowedVehicles", stop.AllowedVehicles ?? [], json.WriteStringValue, evenIfEmpty: stop.AllowedVehicles is not null);
        List("noteValues", stop.Extras, json.WriteStringValue);
        json.WriteEndObject();
    }

    private void Write(VehicleKind kind, int profile)
    {
        json.WriteStartObject();
        Text("id", kind.Id);
        Number("count", kind.Count);
        Text("count", kind.Count is null ? "any" : null);
        List<decimal>("capacity", [kind.Capacity, .. kind.MoreCapacities], json.WriteNumberValue);
        Number("fixedCost", kind.FixedCost, 0);
        Number("distanceCost", kind.DistanceCost, 1);
        Number("drivingCost", kind.DrivingCost, 0);
        Number("timeCost", kind.TimeCost, 0);
        Number("speedFactor", kind.Speed, 1);
        Text("profile", profile < 0 ? null : $"p{profile}");
        Text("start", kind.Start);
        Text("end", kind.End);
        Flag("openStart", kind.OpenStart);
        Flag("openEnd", kind.OpenEnd);
        if (kind.Shift is { } shift)
        {
            json.WritePropertyName("shift");
            Write(shift);
        }

        Number("maxDuration", kind.MaxDuration);
        Number("maxDistance", kind.MaxDistance);
        Number("maxDriving", kind.MaxDriving);
        Number("maxStops", kind.MaxStops);
        List("skills", kind.Skills, json.WriteStringValue);
        List("reloadDepots", kind.ReloadDepots, json.WriteStringValue);
        Number("reloadTime", kind.ReloadTime, 0);
        List("breaks", kind.Breaks, rest =>
        {
            json.WriteStartObject();
            Number("duration", rest.Duration);
            List("windows", rest.Windows, Write);
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    private void Write(TimeWindow window)
    {
        json.WriteStartArray();
        Finite(window.Opens);
        Finite(window.Closes);
        json.WriteEndArray();
    }

    private void Matrix(string name, Distances? table) => List(name, [.. Enumerable.Range(0, table?.Count ?? 0)], (int from) =>
    {
        json.WriteStartArray();
        for (var to = 0; to < table!.Count; to++)
        {
            Finite(table[from, to]);
        }

        json.WriteEndArray();
    });

    private void List<T>(string name, IReadOnlyList<T> items, Action<T> write, bool evenIfEmpty = false)
    {
        if (items.Count == 0 && !evenIfEmpty)
        {
            return;
        }

        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > BufferBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private void Finite(double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private void Number(string name, double? value, double? usual = null)
    {
        if (value is { } number && number != usual)
        {
            json.WriteNumber(name, number);
        }
    }

    private void Text(string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    private void Flag(string name, bool isSet)
    {
        if (isSet)
        {
            json.WriteBoolean(name, true);
        }
    }
}
