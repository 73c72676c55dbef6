using System.Text.Json;
using System.Text.Json.Nodes;

namespace Cvrp.Pipeline.Tests;

/// <summary>The fixtures are records that version 1 stored. Every later version must open them, so they never change.</summary>
public sealed class StoredFormatTests
{
    [Theory]
    [InlineData("completed", nameof(JobState.Completed), null)]
    [InlineData("failed", nameof(JobState.Failed), nameof(JobErrorKind.Input))]
    public void A_job_record_of_version_1_is_read_without_losing_a_field(string fixture, string state, string? error)
    {
        var stored = Fixture(fixture);

        var job = JobStore.Parse(new(stored));

        Assert.Equal((state, error, "750"), (job.State.ToString(), job.Error?.Kind.ToString(), job.Options["capacity"]));
        var rewritten = JsonSerializer.SerializeToNode(job, StoredJson.Readable)!;
        Assert.All(JsonNode.Parse(stored)!.AsObject(), field => Assert.True(JsonNode.DeepEquals(field.Value, rewritten[field.Key])));
    }

    [Fact]
    public void A_job_record_of_a_later_version_is_refused_and_not_rewritten_without_its_new_fields()
    {
        var later = JsonNode.Parse(Fixture("completed"))!;
        later["formatVersion"] = JobRecord.CurrentFormat + 1;

        Assert.Contains("later cvrp", Assert.Throws<IOException>(() => JobStore.Parse(new(later.ToJsonString()))).Message);
    }

    private static string Fixture(string name) =>
        File.ReadAllText(Path.Combine(Repository.Root, "tests", "Cvrp.Pipeline.Tests", "Fixtures", $"job-version-1-{name}.json"));
}
