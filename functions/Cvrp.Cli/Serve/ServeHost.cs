using System.Net.Sockets;
using Cvrp.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Cvrp.Cli;

/// <summary>Wires the web server of <c>cvrp serve</c>.</summary>
internal static class ServeHost
{
    public const string ApiPath = "/api";

    // A request holds its files in memory until its job has them.
    private const int LargeBodiesAtOnce = 4;
    private const int LargeBody = 1 << 20;

    /// <param name="options">Where to listen.</param>
    /// <param name="account">Null to solve in this process.</param>
    /// <param name="limits">For that case.</param>
    /// <param name="stopping">Ends the server.</param>
    /// <exception cref="IOException">It cannot listen there.</exception>
    public static async Task RunAsync(ServeOptions options, StorageAccount? account, LocalLimits limits, CancellationToken stopping)
    {
        await using var app = Build(options, account, limits);
        try
        {
            await app.StartAsync(stopping);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new IOException(
                $"Cannot listen on {options.Address}, port {options.Port}: {error.GetBaseException().Message.TrimEnd('.')}. "
                + "Choose another with --port or --host.",
                error);
        }

        var jobs = account is null ? "in this process" : $"on the workers of {account.Address}";
        var key = options.Key is null ? "without a key" : "with a key";
        Console.WriteLine($"Listening at {app.Urls.Single()}{ApiPath} {key}; jobs run {jobs}.");
        Console.WriteLine($"The planner's page is at {app.Urls.Single()}/");
        if (account is null)
        {
            _ = Task.Run(Rehearsal.RunAsync, stopping);
        }

        await app.WaitForShutdownAsync(stopping);
    }

    private static WebApplication Build(ServeOptions options, StorageAccount? account, LocalLimits limits)
    {
        // The usual builder would also listen wherever the environment or a settings file says, which may need a key.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        var settings = WorkerHost.Configure(builder, options.Settings);
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(options.Address, options.Port);
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, null);
        });
        builder.Services.AddRoutingCore().AddSingleton(BodyLimit.Of(settings)).AddSingleton<JobApi>().AddSingleton<VroomApi>();
        if (account is null)
        {
            builder.Services.AddSingleton(settings).AddSingleton(limits).AddSingleton<IJobService, LocalJobs>();

            // The solver's slices run on the pool's threads, and must leave some for the requests.
            ThreadPool.SetMinThreads(Math.Min(limits.Slots * settings.MaxThreads, 4096) + Environment.ProcessorCount, 1);
        }
        else
        {
            WorkerHost.AddClient(builder.Services, account, settings, new()).AddSingleton<IJobService, PipelineJobs>();
        }

        var app = builder.Build();
        if (options.Key is not null)
        {
            // A proxy on this machine may add TLS, and then the URLs in the answers must be its own.
            app.UseForwardedHeaders(new() { ForwardedHeaders = ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost });
        }

        app.Use((context, next) => RequestGuard.RefusalOf(context.Request, options.Key)?.ExecuteAsync(context) ?? next(context));
        MapRoutes(app.MapGroup(ApiPath), app.Services, app.Logger);
        app.MapGet("/", context => PageFiles.Index(context.Request).ExecuteAsync(context));
        app.MapGet(
            PageFiles.FileRoute, context => PageFiles.Serve(context.Request, $"{context.GetRouteValue("name")}").ExecuteAsync(context));
        return app;
    }

    private static void MapRoutes(RouteGroupBuilder routes, IServiceProvider services, ILogger logger)
    {
        var (api, vroom) = (services.GetRequiredService<JobApi>(), services.GetRequiredService<VroomApi>());
        var turns = new SemaphoreSlim(LargeBodiesAtOnce);
        routes.MapPost(JobApi.ReadingsRoute, Answer((request, _) => InTurnAsync(request, api.ReadAsync)));
        routes.MapPost(JobApi.JobsRoute, Answer((request, _) => InTurnAsync(request, api.SubmitAsync)));
        routes.MapGet(JobApi.JobRoute, Answer(api.StatusAsync));
        routes.MapGet(JobApi.PlanRoute, Answer(api.PlanAsync));
        routes.MapGet(JobApi.ReportRoute, Answer(api.ReportAsync));
        routes.MapPost(JobApi.ChangesRoute, Answer((request, id) => InTurnAsync(request, turn => api.ChangeAsync(turn, id))));
        routes.MapPost(JobApi.CancelRoute, Answer(api.CancelAsync));
        routes.MapPost(VroomApi.Route, Answer((request, _) => vroom.SolveAsync(request)));
        routes.MapGet(VroomApi.HealthRoute, context => VroomApi.Health().ExecuteAsync(context));

        RequestDelegate Answer(Func<HttpRequest, string, Task<IResult>> route) => async context =>
        {
            IResult result;
            try
            {
                result = await route(context.Request, $"{context.GetRouteValue("id")}");
            }
            catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
            {
                result = Problems.For(error, context.Response, context.TraceIdentifier, logger);
            }

            await result.ExecuteAsync(context);
        };

        async Task<IResult> InTurnAsync(HttpRequest request, Func<HttpRequest, Task<IResult>> route)
        {
            if (request is { ContentLength: < LargeBody, Headers.ContentEncoding.Count: 0 })
            {
                return await route(request);
            }

            await turns.WaitAsync(request.HttpContext.RequestAborted);
            try
            {
                return await route(request);
            }
            finally
            {
                turns.Release();
            }
        }
    }
}
