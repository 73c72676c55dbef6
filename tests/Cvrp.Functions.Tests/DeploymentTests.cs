using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using System.Text.Json.Nodes;
using Cvrp.Functions.Http;
using Cvrp.Functions.Tests.StandIn;
using Cvrp.Testing;

namespace Cvrp.Functions.Tests;

/// <summary>What an instance is given to bear. These tests weigh the heap, so none runs beside them.</summary>
[CollectionDefinition(nameof(DeploymentTests), DisableParallelization = true)]
[Collection(nameof(DeploymentTests))]
public sealed class DeploymentTests
{
    // .NET gives a heap three quarters of its container, and the host needs some of that at rest.
    private const long OtherMegabytes = 650;

    [Theory]
    [InlineData("", "0", "", 0)]
    [InlineData("[", "", "]", 1)]
    [InlineData("[", "0", "]", 1)]
    [InlineData("[", "0", "]", 60)]
    [InlineData("{\"\":", "0", "}", 1)]
    [InlineData("{\"\":", "0", "}", 60)]
    [InlineData("{a:", "0", "}", 60)]
    public async Task An_instance_has_the_memory_for_the_densest_JSON_that_its_host_admits(
        string open, string core, string close, int depth)
    {
        Assert.SkipUnless(Template.HasCompiler, Template.NoCompiler);
        var app = await Template.PropertiesAsync("Web/sites");
        var scale = app["functionAppConfig"]!["scaleAndConcurrency"]!;
        var item = string.Concat([.. Enumerable.Repeat(open, depth), core, .. Enumerable.Repeat(close, depth)]);
        var body = new BinaryData($$"""{"a":[{{string.Join(',', Enumerable.Repeat(item, 300_000 / item.Length))}}]}""");

        var before = GC.GetTotalMemory(forceFullCollection: true);
        var bound = HttpFront.Bind(body);
        var growth = (double)(GC.GetTotalMemory(forceFullCollection: true) - before) / body.Length;

        Assert.NotNull(bound.Json);
        var requests = Setting("AzureFunctionsJobHost__extensions__http__maxConcurrentRequests");
        Assert.Equal(requests, (long)scale["triggers"]!["http"]!["perInstanceConcurrency"]!);
        Assert.InRange(
            requests * Setting(HostBodyLimit.Setting) * growth / (1 << 20), 100, (long)scale["instanceMemoryMB"]! - OtherMegabytes);

        long Setting(string name) => long.Parse(
            app["siteConfig"]!["appSettings"]!.AsArray().Single(setting => setting.Text("name") == name).Text("value"),
            CultureInfo.InvariantCulture);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task The_package_gets_the_activity_concurrency_in_host_json_where_the_scale_controller_reads_it()
    {
        Assert.SkipUnless(Template.HasCompiler, Template.NoCompiler);
        var outputs = (await Template.BuildAsync("main.bicep"))["outputs"]!;
        Assert.Contains("instanceMemoryMB", outputs["activitiesPerInstance"].Text("value"));
        var stubs = Directory.CreateTempSubdirectory("cvrp-deploy-").FullName;
        Stub("dotnet", $"""while [ "$1" != --output ]; do shift; done; mkdir "$2"; cp '{Repository.Root}/host.json' "$2" """);
        Stub("zip", $"cp host.json '{stubs}'");
        Stub("az", """case "$*" in *activitiesPerInstance.value*) printf 'my-app\r\n2\r\n';; *config-zip*) echo "$*";; esac""");
        var start = new ProcessStartInfo("bash", [Path.Combine(Template.Folder, "deploy.sh"), "group", "place"]);
        start.Environment["PATH"] = $"{stubs}:{start.Environment["PATH"]}";

        await using var script = new ChildProcess(start);

        Assert.True(await script.ExitAsync() == 0, script.Errors);
        var expected = HostJson.Root.DeepClone();
        expected["extensions"]!["durableTask"]!["maxConcurrentActivityFunctions"] = 2;
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(stubs, "host.json")))));
        Assert.Contains("--name my-app --src", script.Output);
        Directory.Delete(stubs, recursive: true);

        void Stub(string program, string commands)
        {
            File.WriteAllText(Path.Combine(stubs, program), $"#!/bin/sh\n{commands}\n");
            File.SetUnixFileMode(Path.Combine(stubs, program), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }
}
