using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The costs and travel times of some kinds of vehicle, row-major between a draft's nodes.</summary>
internal sealed record RoadProfile(double[]? Lengths, double[]? Times);

/// <summary>The matrices of a JSON instance: its own, and those of the profiles that its vehicles name.</summary>
internal sealed class JsonRoads(JsonMembers root)
{
    private readonly Range? matrix = root.Take("matrix", "distances", "distanceMatrix");
    private readonly Range? durations = root.Take("durations", "timeMatrix", "durationMatrix");
    private readonly Range? profiles = root.Take("profiles");
    private readonly bool needsServer = root.Take("roadTimes") is { } value && root.ValueAt(value, "roadTimes").Switch();

    public bool Any => (matrix ?? durations ?? profiles) is not null;

    public bool HasDurations => (durations ?? profiles) is not null;

    /// <summary>The options' files and speed override the file's own.</summary>
    public Draft AddTo(Draft draft, ReadOptions options, List<string> warnings)
    {
        if (needsServer && options.RoadSource is null)
        {
            throw draft.File.Fault("its travel times are to come from a road server, and there is none");
        }

        MatrixIds ids = new(draft.File, draft, warnings);
        var hasPlaces = Array.TrueForAll(draft.Nodes, stop => stop.Location is not null);
        draft = draft with { Profiles = Profiles(draft, ids, options), NeedsRoadTimes = needsServer };
        if (options.Matrix is null
            && (options.UseDurations == true ? durations ?? matrix : matrix ?? (hasPlaces ? null : durations)) is { } costs)
        {
            draft = draft with
            {
                Matrix = JsonMatrix.InOrder(root, costs, ids),
                Unit = new(null, IsTime: costs.Equals(durations)),
                ReadAs = [.. draft.ReadAs, new("costs", root.NameOf(costs))],
            };
        }
        else if (!options.HasRoads && !hasPlaces && draft.Profiles.Values.FirstOrDefault() is { } first)
        {
            draft = draft with { Matrix = first.Lengths ?? first.Times };
        }

        return durations is { } times && options is { Durations: null, Speed: null }
            ? Travel.WithTimes(draft, draft.File, new(JsonMatrix.InOrder(root, times, ids), root.NameOf(times)), options, warnings)
            : draft;
    }

    /// <summary>By the id of the kind.</summary>
    private Dictionary<string, RoadProfile> Profiles(Draft draft, MatrixIds ids, ReadOptions options)
    {
        Dictionary<string, RoadProfile> byName = [];
        foreach (var (name, value) in profiles is { } all ? ObjectAt(all).Rest : [])
        {
            var members = ObjectAt(value);
            var (lengths, times) = (Table(members.Take("matrix", "distances")), Table(members.Take("durations")));
            if (members.Rest.Any() || (lengths ?? times) is null)
            {
                throw root.Fault(value,
                    $"the profile {UserText.Quote(name)} must have a \"matrix\", \"durations\" or both, and nothing else");
            }

            var unit = draft.UsesClock ? options.TimeUnit ?? draft.TimeUnit ?? 1 : 1;
            byName[name] = new(lengths, times is null || unit == 1 ? times : Array.ConvertAll(times, time => time * unit));
        }

        return draft.Vehicles?.ProfilesAmong(byName) ?? [];

        // A router's cost just below zero is zero.
        double[]? Table(Range? value) =>
            value is { } cells ? Array.ConvertAll(JsonMatrix.InOrder(root, cells, ids), leg => Math.Max(0, leg)) : null;
    }

    private JsonMembers ObjectAt(Range value) => root.TypeAt(value) == JsonTokenType.StartObject
        ? root.Within(value)
        : throw root.Fault(value, "\"profiles\" must be like {\"bike\": {\"matrix\": […], \"durations\": […]}}");
}
