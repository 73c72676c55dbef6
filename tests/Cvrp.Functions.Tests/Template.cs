using System.Reflection;
using System.Text.Json.Nodes;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>The Bicep files, as the compiler sees them without Azure.</summary>
internal static class Template
{
    public const string NoCompiler = "The Bicep compiler is restored only on Linux x64.";

    private static readonly string? Compiler = Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>()
        .SingleOrDefault(metadata => metadata.Key == "BicepPath")?.Value;

    private static readonly Lazy<Task<JsonNode[]>> Predicted = new(PredictAsync);

    public static bool HasCompiler => Compiler is not null;

    public static string Folder { get; } = Path.Combine(Repository.Root, "infra");

    /// <summary>What the compiler prints. A misspelt property is only a warning to it, so any diagnostic fails the test.</summary>
    public static async Task<string> RunAsync(params string[] arguments)
    {
        await using var bicep = new ChildProcess(new(Compiler!, arguments) { WorkingDirectory = Folder });
        var exitCode = await bicep.ExitAsync();
        Assert.True(exitCode == 0 && bicep.Errors.Trim() == "", bicep.Errors);
        return bicep.Output;
    }

    public static async Task<JsonNode> BuildAsync(string file) =>
        JsonNode.Parse(await RunAsync("build", file, "--no-restore", "--stdout"))!;

    /// <summary>The resources that main.bicep would create, of the types that end so.</summary>
    public static async Task<JsonNode[]> ResourcesAsync(string type) =>
        [.. (await Predicted.Value).Where(resource => resource.Text("type").EndsWith(type, StringComparison.Ordinal))];

    public static async Task<JsonNode> PropertiesAsync(string type) => Assert.Single(await ResourcesAsync(type))["properties"]!;

    public static async Task<HashSet<string>> NamesAsync(string type) =>
        [.. (await ResourcesAsync(type)).Select(resource => resource.Text("name").Split('/')[^1])];

    // With every limit set, so that the test sees each setting that the template can make.
    private static async Task<JsonNode[]> PredictAsync()
    {
        var limits = (await BuildAsync("main.bicep"))["definitions"]!["Limits"]!["properties"]!;
        var scratch = Directory.CreateTempSubdirectory("cvrp-bicep-");
        try
        {
            var parameters = Path.Combine(scratch.FullName, "test.bicepparam");
            await File.WriteAllTextAsync(parameters, $$"""
                using '{{Path.GetRelativePath(scratch.FullName, Folder)}}/main.bicep'
                param limits = { {{string.Join(", ", limits.AsObject().Select(limit => $"{limit.Key}: 3"))}} }
                param roads = { OsrmUrl: 'http://localhost:5000', RoadProfile: 'van' }
                param workRetentionDays = 3
                """);
            await RunAsync(
                "snapshot", parameters, "--subscription-id", $"{Guid.Empty}", "--resource-group", "test", "--location", "test");
            var snapshot = JsonNode.Parse(await File.ReadAllTextAsync(Path.ChangeExtension(parameters, "snapshot.json")))!;
            return [.. snapshot["predictedResources"]!.AsArray()!];
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
