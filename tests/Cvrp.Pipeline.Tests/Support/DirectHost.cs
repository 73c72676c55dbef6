using System.Collections.Concurrent;
using System.Text.Json;
using Cvrp.Pipeline.Activities;
using Cvrp.Pipeline.Intake;
using Microsoft.DurableTask;
using Microsoft.Extensions.DependencyInjection;

namespace Cvrp.Pipeline.Tests;

/// <summary>
/// The real intake, orchestrators and activities on real blobs, with plain calls in place of queues. A job runs only when
/// the test says so, and the test may delay, repeat or fail any activity.
/// </summary>
internal sealed class DirectHost : IJobScheduler, IJobEvents
{
    private readonly ServiceProvider services;
    private readonly ConcurrentDictionary<JobAttempt, OrchestrationPresence> orchestrations = [];

    public DirectHost(TestAccount account, PipelineSettings? settings = null)
    {
        Account = account;
        services = new ServiceCollection()
            .AddLogging().AddSingleton(account.Blobs).AddSingleton<IJobEvents>(this).AddCvrpPipeline(settings ?? new())
            .BuildServiceProvider();
    }

    public TestAccount Account { get; }

    public JobIntake Intake => services.GetRequiredService<JobIntake>();

    public JobStore Jobs => services.GetRequiredService<JobStore>();

    public JobSweeper Sweeper => services.GetRequiredService<JobSweeper>();

    public JobRunner Runner => services.GetRequiredService<JobRunner>();

    public ConcurrentQueue<string> Starts { get; } = [];

    public ConcurrentQueue<string> Attempts { get; } = [];

    public ConcurrentQueue<JobRecord> Events { get; } = [];

    /// <summary>Gets an activity's name and the means to run it, and returns the output that counts.</summary>
    public Func<string, Func<Task<string>>, Task<string>> Around { get; set; } = (_, run) => run();

    /// <summary>While set, events cannot be sent.</summary>
    public bool IsBusDown { get; set; }

    /// <summary>Ends an orchestration from outside, as an operator may.</summary>
    public void Terminate(string jobId) => orchestrations[new(jobId)] = OrchestrationPresence.Finished;

    /// <summary>Uploads a file and takes it in, without running its job.</summary>
    public async Task<string> UploadAsync(BinaryData file, params string[] options)
    {
        await Account.UploadAsync(Sample.Name, file, options);
        return (await Intake.SubmitUploadAsync(Sample.Name, this))!.Job.Id;
    }

    public async Task<JobRecord> SolveAsync(BinaryData file, params string[] options) =>
        await RunAsync(await UploadAsync(file, options));

    /// <summary>Runs an orchestration of the job, if the intake or the sweeper started it.</summary>
    public async Task<JobRecord> RunAsync(string jobId, int number = 0)
    {
        var attempt = new JobAttempt(jobId, number);
        if (orchestrations.ContainsKey(attempt))
        {
            try
            {
                await new DirectContext(this, attempt.InstanceId).CallSubOrchestratorAsync<object?>(PipelineTasks.Job, jobId);
            }
            finally
            {
                orchestrations[attempt] = OrchestrationPresence.Finished;
            }
        }

        return (await Jobs.FindAsync(jobId))!;
    }

    public Task<string> AttemptAsync(string name, string input, string instanceId = "")
    {
        Attempts.Enqueue(name);
        var activity = (ITaskActivity)ActivatorUtilities.CreateInstance(
            services, PipelineTasks.Activities.Single(type => type.Name == name));
        return Around(name, async () => JsonSerializer.Serialize(
            await activity.RunAsync(new ActivityContext(instanceId), JsonSerializer.Deserialize(input, activity.InputType))));
    }

    Task IJobScheduler.StartAsync(JobAttempt attempt, CancellationToken cancellation)
    {
        Starts.Enqueue(attempt.InstanceId);
        orchestrations[attempt] = OrchestrationPresence.Active;
        return Task.CompletedTask;
    }

    Task<OrchestrationPresence> IJobScheduler.FindAsync(JobAttempt attempt, CancellationToken cancellation) =>
        Task.FromResult(orchestrations.GetValueOrDefault(attempt, OrchestrationPresence.Missing));

    Task IJobEvents.SendAsync(JobRecord job, CancellationToken cancellation)
    {
        Events.Enqueue(IsBusDown ? throw new IOException("The bus is down.") : job);
        return Task.CompletedTask;
    }

    private sealed class ActivityContext(string instanceId) : TaskActivityContext
    {
        public override TaskName Name => throw new NotSupportedException();

        public override string InstanceId => instanceId;
    }
}
