namespace Cvrp.Formats;

/// <summary>The forms in which a plan can be written.</summary>
public enum PlanFormat
{
    /// <summary>The versioned JSON plan, which <see cref="PlanReader"/> reads back whole.</summary>
    Json,

    /// <summary>CVRPLIB's solution format.</summary>
    Sol,
}

/// <summary>Writes a plan for programs, drivers or planners.</summary>
public static class PlanWriter
{
    private static readonly (string Extension, PlanFormat Format)[] Extensions =
    [
        (".json", PlanFormat.Json), (".sol", PlanFormat.Sol),
    ];

    /// <summary>Writes a plan of this instance as UTF-8, and leaves the stream open.</summary>
    public static void Write(Stream stream, Plan plan, Instance instance, PlanFormat format)
    {
        Action<Stream, Plan, Instance> write = format switch
        {
            PlanFormat.Json => (stream, plan, _) => JsonPlanWriter.Write(stream, plan),
            PlanFormat.Sol => SolFile.Write,
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(stream, plan, instance);
    }

    /// <summary>The format that a file name's extension asks for.</summary>
    internal static PlanFormat FormatOf(string fileName) =>
        Array.FindIndex(Extensions, known => fileName.EndsWith(known.Extension, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? Extensions[index].Format
            : throw new InputException(
                $"{UserText.Printable(fileName)}: the name must end in one of {string.Join(", ", Extensions.Select(known => known.Extension))}.");
}
