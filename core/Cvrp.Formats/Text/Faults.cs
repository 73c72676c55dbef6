namespace Cvrp.Formats;

/// <summary>One fault of a file as data, for a caller that points at it instead of printing it.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Place">Words such as "line 4", or null for the file as a whole.</param>
/// <param name="Cause">What is wrong.</param>
internal sealed record FileFault(string File, string? Place, string Cause)
{
    /// <summary>In a table: the line of a text or the row of a sheet, from 1, or the index among the rows of JSON.</summary>
    public int? Row { get; init; }

    /// <summary>The headers of the columns in question.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The faults behind an error of a reader. Empty for any other error.</summary>
    public static IReadOnlyList<FileFault> Of(InputException error) => error.Data[nameof(FileFault)] as FileFault[] ?? [];

    public static InputException Error(string message, params FileFault[] faults) =>
        new(message) { Data = { [nameof(FileFault)] = faults } };

    public InputException Error() => Error(Place is null ? $"{File}: {Cause}." : $"{File}, {Place}: {Cause}.", this);
}

/// <summary>Gathers a file's bad rows, so that the user can mend them all in one go.</summary>
/// <param name="file">The file.</param>
/// <param name="placeOf">Turns a reader's position into words such as "line 4". It is called only for listed faults.</param>
internal sealed class Faults(InputFile file, Func<int, string> placeOf)
{
    private const int MostListed = 100;

    private readonly List<FileFault> listed = [];
    private readonly bool hasRows;
    private int count;

    public Faults(Grid grid)
        : this(grid.File, grid.PlaceOf) => hasRows = true;

    public string PlaceOf(int position) => listed.Count < MostListed ? placeOf(position) : "";

    public void Add(int position, string cause)
    {
        if (++count <= MostListed)
        {
            listed.Add(new(file.Name, placeOf(position), cause) { Row = position });
        }
    }

    public void ThrowIfAny()
    {
        if (count > 0)
        {
            throw Error();
        }
    }

    private InputException Error()
    {
        FileFault[] faults = [.. listed.OrderBy(fault => fault.Row).Select(fault => hasRows ? fault : fault with { Row = null })];
        var lines = string.Concat(faults.Select(fault => $"\n  {fault.Place}: {fault.Cause}."));
        var rest = count > MostListed ? $"\n  and {count - MostListed} more." : "";
        return count == 1 ? faults[0].Error() : FileFault.Error($"{file.Name} has {count} faults:{lines}{rest}", faults);
    }
}
