namespace Cvrp;

/// <summary>OR-Tools is native code, which some systems cannot load. Whatever uses it must be able to do without.</summary>
internal static class OrTools
{
    private static readonly Lazy<bool> Loads = new(() =>
    {
        try
        {
            using var solver = Google.OrTools.LinearSolver.Solver.CreateSolver("GLOP");
            return solver is not null;
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            return false;
        }
    });

    /// <summary>The first call loads the library, which takes some hundredths of a second.</summary>
    public static bool IsAvailable => Loads.Value;
}
