using System.Text.Json;
using System.Text.Json.Nodes;
using Cvrp.Testing;
using Microsoft.AspNetCore.Routing.Template;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace Cvrp.Functions.Tests;

internal static class OpenApiFile
{
    public static ReadResult Parsed { get; } = Parse();

    public static IEnumerable<(string Path, HttpMethod Method, OpenApiOperation Operation)> Operations =>
        Parsed.Document!.Paths.SelectMany(path => path.Value.Operations!.Select(verb => (path.Key, verb.Key, verb.Value)));

    /// <summary>Fails unless the file lists the response's status and media type, and its schema fits the body.</summary>
    public static async Task AssertDescribesAsync(HttpMethod method, string path, HttpResponseMessage response)
    {
        var operation = Operations.Single(route =>
            route.Method == method && new TemplateMatcher(TemplateParser.Parse($"api{route.Path}"), []).TryMatch(path, [])).Operation;
        var described = Assert.Contains($"{(int)response.StatusCode}", (IDictionary<string, IOpenApiResponse>)operation.Responses!);
        if (described.Content is not { Count: > 0 })
        {
            Assert.Empty(await response.Content.ReadAsByteArrayAsync());
            return;
        }

        var mediaType = response.Content.Headers.ContentType!.MediaType!;
        var content = Assert.Contains(mediaType, described.Content);
        if (mediaType is "application/json" or "application/problem+json")
        {
            AssertFits(content.Schema!, await response.ToJsonAsync());
        }
    }

    private static void AssertFits(IOpenApiSchema schema, JsonNode? value)
    {
        Assert.True((schema.Type & TypesOf(value)) != 0, $"{value?.ToJsonString() ?? "null"} is no {schema.Type}.");
        if (schema.Enum is { Count: > 0 } allowed)
        {
            Assert.Contains(allowed, choice => JsonNode.DeepEquals(choice, value));
        }

        if (schema.Items is { } items)
        {
            Assert.All(value as JsonArray ?? [], item => AssertFits(items, item));
        }

        if (value is JsonObject fields && schema.Properties is { Count: > 0 })
        {
            Assert.All(schema.Required!, name => Assert.True(fields.ContainsKey(name), $"The field {name} is missing."));

            // The plan's further fields are described with the file formats.
            var isOfPlan = fields.ContainsKey("routes") || fields.ContainsKey("load");
            var described = fields.Where(field => schema.Properties!.ContainsKey(field.Key) || !isOfPlan);
            Assert.All(described, field => AssertFits(Assert.Contains(field.Key, schema.Properties!), field.Value));
        }
    }

    private static JsonSchemaType TypesOf(JsonNode? value) => value?.GetValueKind() switch
    {
        JsonValueKind.Object => JsonSchemaType.Object,
        JsonValueKind.Array => JsonSchemaType.Array,
        JsonValueKind.String => JsonSchemaType.String,
        JsonValueKind.Number => JsonSchemaType.Number | (double.IsInteger((double)value) ? JsonSchemaType.Integer : 0),
        JsonValueKind.True or JsonValueKind.False => JsonSchemaType.Boolean,
        _ => JsonSchemaType.Null,
    };

    private static ReadResult Parse()
    {
        var settings = new OpenApiReaderSettings();
        settings.AddYamlReader();
        var text = File.ReadAllText(Path.Combine(Repository.Root, "functions/Cvrp.Http/openapi.yaml"));
        return OpenApiDocument.Parse(text, "yaml", settings);
    }
}
