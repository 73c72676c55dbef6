using System.Text.Json;

namespace Cvrp.Formats;

/// <summary>The root of a problem, read in one pass. The matrices go straight into arrays, as they are too large for a document.</summary>
internal sealed class VroomDocument
{
    private readonly InputFile file;
    private readonly Dictionary<string, VroomValue> members = new(StringComparer.Ordinal);

    public VroomDocument(SourceText source)
    {
        file = source.File;
        var reader = JsonText.ReaderOf(source.Span);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw file.Fault("the JSON must be an object with \"vehicles\", and \"jobs\" or \"shipments\"");
        }

        var (profiles, oldMatrix) = (default(Dictionary<string, VroomProfile>), default(VroomMatrix));
        HashSet<string> seen = new(StringComparer.Ordinal);
        while (NextMember(ref reader, "the root", seen) is { } name)
        {
            if (name == "matrices")
            {
                profiles = ReadProfiles(ref reader);
            }
            else if (name == "matrix")
            {
                oldMatrix = ReadMatrix(ref reader, name);
            }
            else
            {
                members[name] = new(file, UserText.Printable(name), JsonElement.ParseValue(ref reader));
            }
        }

        // This fails on anything after the root.
        reader.Read();
        Profiles = profiles ?? (oldMatrix is null ? [] : new() { [VroomVehicle.UsualProfile] = new(oldMatrix, null, null) });
    }

    public IReadOnlyDictionary<string, VroomValue> Members => members;

    public Dictionary<string, VroomProfile> Profiles { get; }

    /// <summary>The paths of the members beside the matrices that mean nothing.</summary>
    public List<string> Unknown { get; } = [];

    /// <summary>Moves on to the value of an object's next member. Null at the object's end.</summary>
    private string? NextMember(ref Utf8JsonReader reader, string path, HashSet<string> seen)
    {
        if (!reader.Read() || reader.TokenType != JsonTokenType.PropertyName)
        {
            return null;
        }

        var name = reader.GetString()!;
        reader.Read();
        return seen.Add(name) ? name : throw file.Fault(path, $"{UserText.Quote(name)} appears twice");
    }

    private Dictionary<string, VroomProfile> ReadProfiles(ref Utf8JsonReader reader)
    {
        Expect(ref reader, JsonTokenType.StartObject, "matrices", "an object with a member for each profile");
        var (profiles, seen) = (new Dictionary<string, VroomProfile>(StringComparer.Ordinal), new HashSet<string>(StringComparer.Ordinal));
        while (NextMember(ref reader, "matrices", seen) is { } profile)
        {
            profiles[profile] = ReadProfile(ref reader, $"matrices.{UserText.Printable(profile)}");
        }

        return profiles;
    }

    private VroomProfile ReadProfile(ref Utf8JsonReader reader, string path)
    {
        Expect(ref reader, JsonTokenType.StartObject, path, "an object with \"durations\"");
        var (profile, seen) = (new VroomProfile(null, null, null), new HashSet<string>(StringComparer.Ordinal));
        while (NextMember(ref reader, path, seen) is { } name)
        {
            switch (name)
            {
                case "durations":
                    profile = profile with { Durations = ReadMatrix(ref reader, $"{path}.{name}") };
                    break;
                case "distances":
                    profile = profile with { Distances = ReadMatrix(ref reader, $"{path}.{name}") };
                    break;
                case "costs":
                    profile = profile with { Costs = ReadMatrix(ref reader, $"{path}.{name}") };
                    break;
                default:
                    Unknown.Add($"{path}.{name}");
                    reader.Skip();
                    break;
            }
        }

        return profile;
    }

    private VroomMatrix ReadMatrix(ref Utf8JsonReader reader, string path)
    {
        Expect(ref reader, JsonTokenType.StartArray, path, "an array of rows");
        var (cells, rows, size) = (new List<uint>(), 0, 0);
        for (; reader.Read() && reader.TokenType != JsonTokenType.EndArray; rows++)
        {
            Expect(ref reader, JsonTokenType.StartArray, $"{path}[{rows}]", "an array");
            var first = cells.Count;
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                cells.Add(reader.TokenType == JsonTokenType.Number && reader.TryGetUInt32(out var cell)
                    ? cell
                    : throw Wrong(ref reader, $"{path}[{rows}][{cells.Count - first}]", VroomValue.WholeNumber));
            }

            size = rows == 0 ? cells.Count : size;
            if (cells.Count - first != size)
            {
                throw file.Fault($"{path}[{rows}]", $"the row has {cells.Count - first} numbers, and the first has {size}");
            }

            if (size > Limits.MatrixNodes)
            {
                throw file.Fault(path, $"the matrix has {size} columns; the limit is {Limits.MatrixNodes}");
            }
        }

        return rows == size && size > 0
            ? new([.. cells], size)
            : throw file.Fault(path, $"the matrix has {rows} rows and {size} columns; it must be square, and not empty");
    }

    private void Expect(ref Utf8JsonReader reader, JsonTokenType type, string path, string expected)
    {
        if (reader.TokenType != type)
        {
            throw Wrong(ref reader, path, expected);
        }
    }

    private InputException Wrong(ref Utf8JsonReader reader, string path, string expected) =>
        new VroomValue(file, path, JsonElement.ParseValue(ref reader)).Wrong(expected);
}
