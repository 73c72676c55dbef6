using System.Globalization;
using CsvHelper;

namespace Cvrp.Formats;

/// <summary>The plan as CSV, one row a visit in driving order.</summary>
internal static class DriverSheets
{
    public static void Write(Stream stream, Plan plan, Instance instance)
    {
        // Excel needs the byte-order mark to show accents, and would run a name that starts with = as a formula.
        using var csv = CsvWriter.Create(
            stream, new CsvWriterOptions { WriteByteOrderMark = true, Injection = CsvInjection.Escape }, leaveOpen: true);
        var sample = instance.Stops.Prepend(instance.Depot).FirstOrDefault(stop => stop.Location is not null)?.Location;
        string[] axes = sample is not { } known ? [] : known.IsGeographic ? ["lat", "lon"] : ["x", "y"];
        string[] headers = ["route", "order", "stop", "load", "distance so far", "left on board", .. axes];
        foreach (var header in headers.Concat(Itinerary.ExtraHeaders(instance, headers)))
        {
            csv.WriteField(header);
        }

        csv.EndRecord();
        foreach (var (index, route) in Itinerary.Of(plan, instance).Index())
        {
            var onBoard = plan.Routes[index].Load;
            foreach (var (order, (_, stop, distance)) in route.Index())
            {
                onBoard -= stop.Demand;
                csv.WriteField(index + 1);
                csv.WriteField(order + 1);
                csv.WriteField(stop.Id);
                csv.WriteField(Figures.Amount(stop.Demand));
                csv.WriteField(Figures.Cost(distance));
                csv.WriteField(Figures.Amount(onBoard));
                WritePlace(csv, stop, axes.Length > 0);
                csv.EndRecord();
            }
        }
    }

    private static void WritePlace(CsvWriter csv, Stop stop, bool hasAxes)
    {
        if (hasAxes)
        {
            var at = stop.Location;
            csv.WriteField(at?.IsGeographic == true ? at?.Y : at?.X);
            csv.WriteField(at?.IsGeographic == true ? at?.X : at?.Y);
        }

        foreach (var cell in stop.Extras)
        {
            // A negative number is no formula, and must not get the guard.
            if (cell.StartsWith('-') && decimal.TryParse(cell, CultureInfo.InvariantCulture, out var number)
                && number.ToString(CultureInfo.InvariantCulture) == cell)
            {
                csv.WriteField(number);
            }
            else
            {
                csv.WriteField(cell);
            }
        }
    }
}
