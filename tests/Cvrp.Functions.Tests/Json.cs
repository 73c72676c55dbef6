using System.Text.Json.Nodes;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

internal static class Json
{
    public static string Text(this JsonNode? node, string field) =>
        (string?)node?[field] ?? throw new KeyNotFoundException($"There is no field '{field}' in {node?.ToJsonString()}.");

    public static string[] Texts(this JsonNode? array) => [.. array!.AsArray().Select(item => (string)item!)];

    public static JsonNode ToJson(this BinaryData data) => JsonNode.Parse(data)!;

    public static async Task<JsonNode> ToJsonAsync(this HttpResponseMessage response) =>
        JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
}

internal static class HostJson
{
    public static JsonNode Root { get; } = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "host.json")))!;

    public static string RoutePrefix => Root["extensions"]!["http"].Text("routePrefix");

    public static JsonNode Durable => Root["extensions"]!["durableTask"]!;
}
