namespace Cvrp.Formats;

/// <summary>Reads plans: any solver's routes, or a stored plan of this library whole.</summary>
public static class PlanReader
{
    /// <summary>Reads a JSON plan that <see cref="PlanWriter"/> wrote, in this version or an earlier one.</summary>
    /// <exception cref="InputException">It is no such plan, or its format version is newer.</exception>
    public static Plan Read(Stream stream, string fileName) =>
        JsonPlanReader.ReadWhole(SourceText.Decode(InputFile.Load(stream, fileName), null, []));

    /// <summary>
    /// Reads the stop ids of each route from a <c>.sol</c> file or from any JSON with <c>routes</c> and <c>stops</c>, for
    /// <see cref="PlanChecker"/> or <see cref="SolveOptions.StartFrom"/>. The instance gives a <c>.sol</c> file's numbers their ids.
    /// </summary>
    /// <exception cref="InputException">It is neither.</exception>
    public static IReadOnlyList<IReadOnlyList<string>> ReadRoutes(InputFile file, Instance instance) =>
        ReadStated(file, instance).Routes;

    internal static StatedPlan ReadStated(InputFile file, Instance instance, string? encoding = null)
    {
        var source = SourceText.Decode(file, encoding, []);
        return VroomReader.TryReadAnswer(source)
            ?? (JsonText.IsJson(source) ? JsonPlanReader.ReadStated(source) : SolFile.Read(source, instance));
    }
}
