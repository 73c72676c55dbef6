namespace Cvrp.Formats;

/// <summary>Reads places. With matrices each has its index; without, places with the same coordinates get the same number.</summary>
internal sealed class VroomPlaces(IReadOnlyDictionary<string, VroomProfile> profiles)
{
    private readonly Dictionary<(double, double), int> numbers = [];
    private readonly bool hasMatrices =
        profiles.Values.Any(profile => (profile.Durations ?? profile.Distances ?? profile.Costs) is not null);

    /// <summary>The place under a name such as <c>start</c> and its <c>start_index</c>. Null if there is neither.</summary>
    public VroomPlace? Read(VroomValue owner, string name)
    {
        var (given, index) = (owner[name], owner[$"{name}_index"]);
        (double Lon, double Lat)? at = given is null ? null
            : given.Items is [var lon, var lat, ..] ? (lon.Number, lat.Number)
            : throw given.Wrong("[longitude, latitude]");
        if (index is not null)
        {
            return !hasMatrices ? throw index.Fault("an index needs \"matrices\", and there are none")
                : index.Whole < Limits.MatrixNodes ? new((int)index.Whole, true, at)
                : throw index.Wrong("the number of a row of the matrices");
        }

        if (at is not { } coordinates)
        {
            return null;
        }

        numbers.TryAdd(coordinates, numbers.Count);
        return hasMatrices ? throw owner.Fault($"\"{name}_index\" is missing; with matrices, every place needs its index")
            : new(numbers[coordinates], false, at);
    }

    public VroomPlace OfTask(VroomValue task) =>
        Read(task, "location") ?? throw task.Fault($"\"{(hasMatrices ? "location_index" : "location")}\" is missing");
}
