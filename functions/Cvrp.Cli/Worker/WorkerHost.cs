using Cvrp.Pipeline;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace Cvrp.Cli;

/// <summary>Wires a self-hosted worker: the task hub's dispatcher, the watch on uploads, and the sweeps.</summary>
internal static class WorkerHost
{
    private const string OtlpEndpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    public static HostApplicationBuilder CreateBuilder(StorageAccount account, WorkerOptions options, Dictionary<string, string?> flags)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        AddClient(builder.Services, account, Configure(builder, flags), options)
            .AddHostedService<TaskDispatcher>()
            .AddHostedService<UploadWatcher>()
            .AddHostedService<RecoverySweep>()
            .AddHostedService<ExpirySweep>();
        return builder;
    }

    /// <summary>Sets up the logs and their export, and reads the operator's settings, from the environment and then the flags.</summary>
    public static PipelineSettings Configure(IHostApplicationBuilder builder, Dictionary<string, string?> flags)
    {
        builder.Configuration.AddInMemoryCollection(LogDefaults()).AddEnvironmentVariables().AddInMemoryCollection(flags);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole();
        if (!string.IsNullOrEmpty(builder.Configuration[OtlpEndpoint]))
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(
                    resource => resource.AddService("cvrp", serviceInstanceId: WorkerName.Current).AddEnvironmentVariableDetector())
                .WithLogging(null, logs => logs.IncludeFormattedMessage = true)
                .WithTracing(traces => traces.AddSource(PipelineTasks.TraceSource))
                .UseOtlpExporter();
        }

        return PipelineSettings.From(builder.Configuration);
    }

    /// <summary>What it takes to submit and follow jobs, without running any.</summary>
    public static IServiceCollection AddClient(
        IServiceCollection services, StorageAccount account, PipelineSettings settings, WorkerOptions options) => services
        .AddLogging()
        .AddCvrpPipeline(settings)
        .AddSingleton(account)
        .AddSingleton(account.Blobs)
        .AddSingleton(options)
        .AddSingleton<TaskHub>()
        .AddSingleton<IJobScheduler>(provider => provider.GetRequiredService<TaskHub>());

    private static Dictionary<string, string?> LogDefaults() => new()
    {
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:Cvrp"] = "Information",

        // The provider logs a stack trace for every poll during an outage, which the chores report in a line.
        ["Logging:LogLevel:DurableTask.AzureStorage"] = "Critical",
        ["Logging:LogLevel:DurableTask.Core"] = "Error",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffZ ",
    };
}
