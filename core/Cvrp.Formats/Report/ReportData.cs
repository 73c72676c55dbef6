using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>All that the report's scripts show of a plan. Places are named by their nodes. plan.js reads it.</summary>
internal sealed class ReportData(Utf8JsonWriter json, Plan plan, Instance instance)
{
    private readonly Stop[] nodes = [.. Enumerable.Range(0, instance.NodeCount).Select(node => instance[node])];
    private readonly RouteMap map = new(instance);

    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        using Utf8JsonWriter json = new(stream, new() { Encoder = JsonPlanWriter.Encoder });
        new ReportData(json, plan, instance).Write();
    }

    private void Write()
    {
        json.WriteStartObject();
        WriteHeadlines();
        WritePlaces();
        WriteOrders();
        json.WriteObjects("routes", RouteDay.Of(plan, instance), WriteRoute);
        json.WriteObjects("unserved", plan.Unserved, left =>
        {
            json.WriteNumber("node", instance.NodeOf(left.Stop));
            json.WriteString("reason", left.Reason);
        });
        JsonChanges.Write(json, plan.Changes);
        json.WriteObjects("candidates", plan.Candidates, WriteCandidate);
        JsonPlanWriter.WriteHistory(json, plan);
        json.WriteArray("warnings", plan.Warnings, json.WriteStringValue);
        json.WriteEndObject();
    }

    /// <summary>What is proved is rounded here, in the safe direction, and not by the page.</summary>
    private void WriteHeadlines()
    {
        json.WriteString("name", plan.Name);
        json.WriteNumber("cost", plan.Cost);
        json.WriteString("unit", Figures.CostUnit(instance));
        json.WriteString(
            "distanceUnit", instance.Distances.Metric == Metric.GreatCircle || RoadCosts.AreKilometresOf(instance) ? "km" : "");
        json.WriteBoolean("usesClock", instance.UsesClock);
        json.WriteNumber("capacity", instance.Capacity);
        json.WriteNumber("stops", instance.FirstExtraLoad - 1);
        json.WriteString("lowerBound", plan.LowerBound is { } bound ? Figures.Bound(bound) : null);
        json.WriteString("gap", plan.Gap is { } gap ? Figures.Gap(gap) : null);
        json.WriteBoolean("isOptimal", plan.Gap == 0);
        json.WriteString("boundMethod", plan.BoundMethod);
        json.WriteString("ratio", plan.Guarantee.Ratio is { } ratio ? Figures.Ratio(ratio) : null);
        json.WriteString("reason", plan.Guarantee.Reason);
    }

    private void WritePlaces()
    {
        var places = map.IsSchematic
            ? Array.ConvertAll(map.Points, point => Location.FromXY(Math.Round(point.X, 3), -Math.Round(point.Y, 3)))
            : Array.ConvertAll(nodes, stop => stop.Location!.Value);
        json.WriteBoolean("isSchematic", map.IsSchematic);
        json.WriteBoolean("isGeographic", map.IsGeographic);
        json.WriteArray("x", places, place => json.WriteNumberValue(place.X));
        json.WriteArray("y", places, place => json.WriteNumberValue(place.Y));
        json.WriteArray("ids", nodes, stop => json.WriteStringValue(stop.Id));
        json.WriteArray("depots", instance.Depots, depot => json.WriteNumberValue(instance.NodeOf(depot.Id)));
    }

    private void WriteOrders()
    {
        json.WriteArray("loads", LoadNames(), json.WriteStringValue);
        json.WriteArray("demands", nodes, stop => json.WriteNumberValue(stop.Demand));
        json.WriteObjects("columns", instance.ExtraColumns.Index(), column =>
        {
            json.WriteString("header", column.Item);
            json.WriteArray("cells", nodes, stop => json.WriteStringValue(stop.Extras.ElementAtOrDefault(column.Index) ?? ""));
        });
        if (instance.IsPlain)
        {
            return;
        }

        json.WriteArray("moreDemands", Enumerable.Range(1, instance.Capacities - 1), capacity =>
        {
            json.WriteStartArray();
            Array.ForEach(nodes, stop => json.WriteNumberValue(stop.DemandOf(capacity)));
            json.WriteEndArray();
        });
        json.WriteArray("pickups", nodes, stop => json.WriteNumberValue(stop.PickupOf(0)));
        json.WriteArray("windows", nodes, stop =>
        {
            json.WriteStartArray();
            foreach (var window in stop.Windows)
            {
                WriteTimes(window.Opens, window.Closes);
            }

            json.WriteEndArray();
        });
    }

    /// <summary>One for each capacity: the planner's headers, where there are as many.</summary>
    private IEnumerable<string> LoadNames() =>
        instance.ReadAs.Where(reading => reading.Role == "demand").ToList() is { Count: > 1 } read && read.Count == instance.Capacities
            ? read.Select(reading => reading.Source)
            : Enumerable.Range(1, instance.Capacities).Select(number => number == 1 ? "Load" : $"Load {number}");

    private void WriteRoute(RouteDay day)
    {
        json.WriteString("vehicle", day.Route.Vehicle);
        json.WriteNumber("load", day.Route.Load);
        json.WriteNumber("fill", Math.Round(VehicleFill.Of(day, instance), 12));
        json.WriteNumber("cost", day.Route.Cost);
        WriteEnd("start", day.Start);
        WriteEnd("end", day.End);
        json.WriteArray("nodes", day.Visits, visit => json.WriteNumberValue(visit.Node));
        json.WriteArray("distances", day.Visits, visit => json.WriteNumberValue(Math.Round(visit.Distance, 6)));
        if (map.IsGeographic && day.Route.Line is { } line)
        {
            json.WriteArray("line", line.SelectMany(at => new[] { at.X, at.Y }), degrees => json.WriteNumberValue(Math.Round(degrees, 6)));
        }

        // Where nothing is said about time, a timetable only repeats the distances.
        if (instance.HasTimes && day.Route.Times is { } times)
        {
            WriteTimetable(times);
        }
    }

    private void WriteEnd(string name, Stop? depot)
    {
        if (depot is null)
        {
            json.WriteNull(name);
        }
        else
        {
            json.WriteNumber(name, instance.NodeOf(depot.Id));
        }
    }

    private void WriteTimetable(Timetable times)
    {
        json.WriteStartObject("times");
        json.WriteNumber("departure", Math.Round(times.Departure, 6));
        json.WriteNumber("end", Math.Round(times.End, 6));
        json.WriteArray("calls", times.Stops, call => WriteTimes(call.Arrival, call.Start, call.Departure));
        json.WriteObjects("breaks", times.Breaks, rest =>
        {
            json.WriteNumber("after", rest.After);
            json.WriteNumber("start", rest.Start);
            json.WriteNumber("end", rest.End);
        });
        json.WriteEndObject();
    }

    /// <summary>Never is null.</summary>
    private void WriteTimes(params ReadOnlySpan<double> times)
    {
        json.WriteStartArray();
        foreach (var time in times)
        {
            if (double.IsFinite(time))
            {
                json.WriteNumberValue(Math.Round(time, 6));
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }

    private void WriteCandidate(Candidate candidate)
    {
        JsonPlanWriter.WriteCandidate(json, candidate);
        json.WriteObjects("costByEpsilon", candidate.Cost is null ? [] : candidate.Grids ?? [], grid =>
        {
            json.WriteNumber("epsilon", grid.Epsilon);
            json.WriteNumber("guesses", grid.Guesses);
            json.WriteNumber("cost", candidate.Cost!.Value + grid.Extra);
        });
    }
}
