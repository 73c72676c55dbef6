using System.Text.Json.Nodes;

namespace Cvrp.Functions.Tests.StandIn;

/// <summary>A function as the worker describes it to the host.</summary>
internal sealed record IndexedFunction(string Name, JsonNode[] Bindings)
{
    public JsonNode Trigger => Bindings.Single(binding => binding.Text("type").EndsWith("Trigger", StringComparison.Ordinal));

    public string Kind => Trigger.Text("type");

    public static IndexedFunction Of(JsonNode metadata) =>
        new(metadata.Text("name"), [.. metadata["rawBindings"]!.AsArray().Select(binding => JsonNode.Parse((string)binding!)!)]);
}
