namespace Cvrp.Testing;

/// <summary>The checkout that the running tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CvrpFunctions.sln")))
        {
            folder = folder.Parent
                ?? throw new DirectoryNotFoundException($"{AppContext.BaseDirectory} is not inside the checkout.");
        }

        return folder.FullName;
    }
}
