using System.Text.Json.Nodes;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.ServiceBus;
using Microsoft.Extensions.Configuration;

namespace Cvrp.Functions.Tests;

/// <summary>Ties what the code reads to what the template creates. Nothing here reaches Azure.</summary>
[Collection(nameof(FunctionsService))]
public sealed class TemplateTests
{
    private readonly FunctionsService service;

    public TemplateTests(FunctionsService service)
    {
        Assert.SkipUnless(Template.HasCompiler, Template.NoCompiler);
        this.service = service;
    }

    private IEnumerable<JsonNode> Triggers => service.Host.Functions.Select(function => function.Trigger);

    [Theory]
    [InlineData("lint", "main.bicep")]
    [InlineData("build-params", "main.bicepparam", "--stdout")]
    public async Task Bicep_has_no_diagnostic(params string[] command) =>
        Assert.DoesNotContain("Warning", await Template.RunAsync([.. command, "--no-restore"]));

    [Fact]
    public async Task Every_container_and_queue_of_the_code_is_created()
    {
        Assert.Superset(Containers.All.ToHashSet(), await Template.NamesAsync("/containers"));
        Assert.Equal([QueueOf("serviceBusTrigger"), Queues.Events], await Template.NamesAsync("namespaces/queues"));
        Assert.Equal([QueueOf("queueTrigger")], await Template.NamesAsync("queueServices/queues"));

        string QueueOf(string kind) => service.Host.Triggered(kind).Trigger.Text("queueName");
    }

    [Fact]
    public async Task Event_Grid_sends_the_container_of_the_blob_trigger_to_that_function()
    {
        var trigger = service.Host.Triggered("blobTrigger");
        var uploads = await Template.BuildAsync("uploads.bicep");
        var subscription = uploads["resources"]!.AsArray().Single()!["properties"]!;

        Assert.Equal("EventGrid", trigger.Trigger.Text("source"));
        Assert.Equal(
            $"/blobServices/default/containers/{trigger.Trigger.Text("path").Replace("{name}", "blobs/")}",
            subscription["filter"].Text("subjectBeginsWith"));
        Assert.Contains(
            $"functionName=Host.Functions.{trigger.Name}'", subscription["destination"]!["properties"].Text("endpointUrl"));
        Assert.Contains(
            subscription["deadLetterWithResourceIdentity"]!["deadLetterDestination"]!["properties"].Text("blobContainerName"),
            await Template.NamesAsync("/containers"));
    }

    [Fact]
    public async Task Every_connection_of_a_trigger_is_set_and_uses_the_managed_identity()
    {
        var settings = await SettingsAsync();
        var connections = Triggers.Select(trigger => (string?)trigger["connection"]).OfType<string>().ToHashSet();

        Assert.Equal([Connections.Storage, Connections.ServiceBus], connections);
        Assert.All(connections.Select(settings.GetSection), connection =>
        {
            Assert.Equal((null, "managedidentity"), (connection.Value, connection["credential"]));
            Assert.NotNull(connection["clientId"]);
        });
        Assert.All(
            ["blob", "queue", "table"], kind => Assert.Contains($".{kind}]", settings[$"{Connections.Storage}:{kind}ServiceUri"]));
        Assert.NotNull(settings[$"{Connections.ServiceBus}:{Connections.NamespaceKey}"]);
        Assert.NotNull(settings[$"{Connections.Storage}:{Connections.BlobAddressKey}"]);
        Assert.NotNull(settings[Telemetry.ApplicationInsights]);
        Assert.NotNull(settings[Telemetry.ApplicationInsightsIdentity]);
    }

    [Fact]
    public async Task The_template_can_set_every_limit_and_sets_nothing_that_the_code_does_not_read()
    {
        var settings = await SettingsAsync();
        var limits = PipelineSettings.From(settings);

        Assert.All(
            typeof(PipelineSettings).GetProperties().Where(setting => setting.Name.StartsWith("Max", StringComparison.Ordinal)),
            setting => Assert.Equal("3", $"{setting.GetValue(limits)}"));
        Assert.Equal(("http://localhost:5000", "van"), (limits.OsrmUrl, limits.RoadProfile));

        // The scale controller sees no such override, and scales HTTP by the template's own number.
        Assert.Equal(
            ["extensions:http:maxConcurrentRequests"],
            settings.GetSection("AzureFunctionsJobHost").AsEnumerable(makePathsRelative: true).Where(set => set.Value is not null)
                .Select(set => set.Key));
    }

    [Fact]
    public async Task Only_work_blobs_expire_and_after_the_days_that_the_code_is_told()
    {
        var lifecycle = await Template.PropertiesAsync("managementPolicies");
        var rule = Assert.Single(lifecycle["policy"]!["rules"]!.AsArray())!["definition"]!;

        Assert.Equal($"{Containers.Work}/", (string?)Assert.Single(rule["filters"]!["prefixMatch"]!.AsArray()));
        Assert.Equal(
            PipelineSettings.From(await SettingsAsync()).WorkRetentionDays,
            (double)rule["actions"]!["baseBlob"]!["delete"]!["daysAfterModificationGreaterThan"]!);
    }

    [Fact]
    public async Task No_resource_accepts_a_key_and_repeated_events_are_dropped()
    {
        var events = (await Template.ResourcesAsync("namespaces/queues")).Single(queue => queue.Text("name").Contains(Queues.Events));

        Assert.False((bool)(await Template.PropertiesAsync("/storageAccounts"))["allowSharedKeyAccess"]!);
        Assert.True((bool)(await Template.PropertiesAsync("/namespaces"))["disableLocalAuth"]!);
        Assert.True((bool)(await Template.PropertiesAsync("/components"))["DisableLocalAuth"]!);
        Assert.True((bool)events["properties"]!["requiresDuplicateDetection"]!);
    }

    [Fact]
    public async Task The_roles_are_those_that_Microsoft_names_for_scaling_by_queue_length_and_for_dead_letters()
    {
        const string BusDataOwner = "090c5cfd-751d-490a-894a-3ce6f1109419";
        const string BlobDataContributor = "ba92f5b4-2d11-453d-a403-e96b0029c9fe";
        var roles = await Template.ResourcesAsync("roleAssignments");

        Assert.Contains($"queues/{Queues.Requests}", ScopeOf(BusDataOwner));
        Assert.DoesNotContain("containers", ScopeOf(BlobDataContributor));

        string ScopeOf(string role) => roles.Single(given => given["properties"].Text("roleDefinitionId").Contains(role)).Text("id");
    }

    [Fact]
    public async Task A_message_that_the_hosts_binding_cannot_read_is_delivered_no_more_often_than_in_the_tests()
    {
        var requests = (await Template.ResourcesAsync("namespaces/queues")).Single(queue => queue.Text("name").Contains(Queues.Requests));

        Assert.Equal(Testing.ServiceBusBrokerQueues.MostDeliveries, (int)requests["properties"]!["maxDeliveryCount"]!);
    }

    // As the worker reads them from its environment. A value that only Azure knows stays an expression.
    private static async Task<IConfiguration> SettingsAsync() => new ConfigurationBuilder()
        .AddInMemoryCollection((await Template.PropertiesAsync("Web/sites"))["siteConfig"]!["appSettings"]!.AsArray()
            .ToDictionary(setting => setting.Text("name").Replace("__", ":"), setting => (string?)setting.Text("value")))
        .Build();
}
