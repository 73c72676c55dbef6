using Azure.Messaging.ServiceBus;
using Azure.Storage.Blobs;
using Cvrp.Pipeline.ServiceBus;
using Microsoft.Extensions.Logging.Abstractions;

namespace Cvrp.Pipeline.Tests;

/// <summary>The triggers during a short fault of storage, with a client that gives up at once.</summary>
public sealed class OutageTests : IDisposable
{
    private readonly StorageRelay relay;
    private readonly DirectHost host;

    public OutageTests(Emulator emulator)
    {
        relay = new(emulator.NewAccount());
        var impatient = new BlobServiceClient(relay.Account.ConnectionString, new BlobClientOptions { Retry = { MaxRetries = 0 } });
        host = new(relay.Account with { Blobs = impatient });
    }

    [Fact]
    public async Task A_message_outlasts_the_fault_within_one_delivery()
    {
        var message = ServiceBusModelFactory.ServiceBusReceivedMessage(
            BinaryData.FromObjectAsJson(new { formatVersion = 1, instance = new { text = $"{Sample.Tiny.File}" } }), "monday");
        var outage = relay.CutAsync(TimeSpan.FromSeconds(1.5));

        var letter = await new RequestHandler(host.Intake, NullLogger<RequestHandler>.Instance).HandleAsync(message, host, default);

        await outage;
        Assert.Null(letter);
        Assert.Equal(JobState.Completed, (await host.RunAsync(Assert.Single(host.Starts))).State);
    }

    [Fact]
    public async Task An_upload_that_its_trigger_gave_up_on_during_the_fault_gets_its_plan_afterwards()
    {
        var id = await host.Account.UploadAsync(Sample.Name, Sample.Tiny.File);
        var outage = relay.CutAsync(TimeSpan.FromSeconds(1.5));
        var fault = await Record.ExceptionAsync(() => host.Intake.SettleUploadAsync(Sample.Name, host));
        await outage;

        await host.Intake.SettleUploadAsync(Sample.Name, host);

        Assert.True(fault is null || StorageFaults.IsPassing(fault));
        await host.RunAsync(id);
        await Sample.Tiny.OnlyResultAsync(host.Account, id);
    }

    public void Dispose() => relay.Dispose();
}
