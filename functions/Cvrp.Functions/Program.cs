using Cvrp.Functions;
using Cvrp.Functions.Http;
using Cvrp.Http;
using Cvrp.Pipeline;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.DurableTask.Worker;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = FunctionsApplication.CreateBuilder(args);
var settings = PipelineSettings.From(builder.Configuration);

builder.UseMiddleware<UnsentRequestMiddleware>();
builder.ConfigureFunctionsWebApplication();
builder.UseWhen<ProblemMiddleware>(function => function.GetHttpContext() is not null);
builder.Services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = null);
builder.Services.AddSingleton(HostBodyLimit.Of(builder.Configuration, settings)).AddSingleton<VroomApi>();

builder.ConfigureDurableWorker().AddTasks(PipelineTasks.AddTo);
builder.Services.AddCvrpPipeline(settings);
builder.AddConnections();
builder.AddTelemetry();

await builder.Build().RunAsync();
