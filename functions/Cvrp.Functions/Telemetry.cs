using Azure.Monitor.OpenTelemetry.Exporter;
using Cvrp.Pipeline;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;

namespace Cvrp.Functions;

/// <summary>Exports logs and traces to wherever the host exports its own. Otherwise, logs go through the host.</summary>
internal static class Telemetry
{
    public const string ApplicationInsights = "APPLICATIONINSIGHTS_CONNECTION_STRING";

    public const string ApplicationInsightsIdentity = "APPLICATIONINSIGHTS_AUTHENTICATION_STRING";

    public const string Collector = "OTEL_EXPORTER_OTLP_ENDPOINT";

    /// <summary>Left to itself, the exporter keeps five traces a second, and drops the log lines of all others.</summary>
    public static AzureMonitorExporterOptions KeepEverything(AzureMonitorExporterOptions exporter)
    {
        (exporter.TracesPerSecond, exporter.SamplingRatio, exporter.EnableTraceBasedLogsSampler) = (null, 1, false);
        return exporter;
    }

    public static void AddTelemetry(this IHostApplicationBuilder builder)
    {
        // The levels in host.json do not reach the worker, and these two log every request.
        builder.Logging.AddFilter("Azure", LogLevel.Warning).AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        if (IsSet(ApplicationInsights))
        {
            var identity = IsSet(ApplicationInsightsIdentity)
                ? Connections.IdentityOf(builder.Configuration.GetSection(Connections.Storage))
                : null;
            Start().UseAzureMonitorExporter(exporter => KeepEverything(exporter).Credential = identity);
        }

        if (IsSet(Collector))
        {
            Start().UseOtlpExporter();
        }

        bool IsSet(string name) => !string.IsNullOrEmpty(builder.Configuration[name]);

        IOpenTelemetryBuilder Start() => builder.Services.AddOpenTelemetry()
            .WithLogging(null, logs => logs.IncludeScopes = logs.IncludeFormattedMessage = true)
            .WithTracing(traces => traces.AddSource(PipelineTasks.TraceSource))
            .UseFunctionsWorkerDefaults();
    }
}
