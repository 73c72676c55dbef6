namespace Cvrp.Formats;

/// <summary>Gathers a file's bad rows, so that the user can mend them all in one go.</summary>
/// <param name="file">The file.</param>
/// <param name="placeOf">Turns a reader's position into words such as "line 4". It is called only for listed faults.</param>
internal sealed class Faults(InputFile file, Func<int, string> placeOf)
{
    private const int MostListed = 100;

    private readonly List<(int Position, string Cause)> listed = [];
    private int count;

    public string PlaceOf(int position) => listed.Count < MostListed ? placeOf(position) : "";

    public void Add(int position, string cause)
    {
        if (++count <= MostListed)
        {
            listed.Add((position, cause));
        }
    }

    public void ThrowIfAny()
    {
        if (count == 1)
        {
            throw file.Fault(placeOf(listed[0].Position), listed[0].Cause);
        }

        if (count > 1)
        {
            var lines = listed.OrderBy(fault => fault.Position).Select(fault => $"\n  {placeOf(fault.Position)}: {fault.Cause}.");
            var rest = count > MostListed ? $"\n  and {count - MostListed} more." : "";
            throw new InputException($"{file.Name} has {count} faults:{string.Concat(lines)}{rest}");
        }
    }
}
