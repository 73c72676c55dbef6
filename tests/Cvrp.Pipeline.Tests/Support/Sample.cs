using Cvrp.Formats;

namespace Cvrp.Pipeline.Tests;

/// <summary>A generated instance, and what the pipeline's answer to it is held against.</summary>
internal sealed record Sample(int Stops, int Seed = 1)
{
    public const string Name = "day.vrp";

    /// <summary>Solved outright, in one activity.</summary>
    public static Sample Tiny { get; } = new(6);

    public static Sample Small { get; } = new(30);

    /// <summary>Far from proved optimal in the time of a test.</summary>
    public static Sample Large { get; } = new(250);

    public BinaryData File => new(RandomInstance.Vrplib(Stops, Seed));

    public static string RoutesOf(Plan plan) => string.Join(" | ", plan.Routes.Select(route => string.Join(' ', route.Stops)));

    public Plan SolveEmbedded(params string[] options) =>
        Solver.Solve(InstanceReader.Read(File.ToStream(), Name), RunOptions.Parse(TestAccount.Pairs(options)).Solve);

    /// <summary>Reads a JSON plan, and asserts that it serves this instance at the cost that it states.</summary>
    public Plan Checked(BinaryData? json)
    {
        Assert.NotNull(json);
        var plan = PlanReader.Read(json.ToStream(), "plan.json");
        var check = PlanChecker.Check(InstanceReader.Read(File.ToStream(), Name), plan.Routes.Select(route => route.Stops));
        Assert.Empty(check.Faults);
        Assert.Equal(check.Cost, plan.Cost);
        return plan;
    }

    /// <summary>Asserts that the account holds one job, closed, whose one result is a plan for this instance.</summary>
    public async Task<Plan> OnlyResultAsync(TestAccount account, string jobId)
    {
        await Eventually.TrueAsync("the job to close", async () => (await account.ListAsync(Containers.Jobs, "open/")).Count == 0);
        Assert.Equal(
            [$"{jobId}/job.json", $"{jobId}/report.html", $"{jobId}/result.json"],
            (await account.ListAsync(Containers.Jobs)).Select(blob => blob.Name));
        Assert.Equal([$"{Name}.html", $"{Name}.json"], (await account.ListAsync(Containers.Plans)).Select(blob => blob.Name));
        var (job, published) =
            (JobStore.Parse(await account.ReadAsync($"jobs/{jobId}/job.json")), await account.ReadAsync($"plans/{Name}.json"));
        Assert.Equal((await account.ReadAsync(job.Plan!)).ToString(), published.ToString());
        var plan = Checked(published);
        Assert.Equal((JobState.Completed, plan.Cost, plan.LowerBound), (job.State, job.Cost!.Value, job.LowerBound));
        return plan;
    }
}
