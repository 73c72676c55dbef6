using Azure.Core.Amqp;
using Azure.Messaging.ServiceBus;

namespace Cvrp.Functions.Tests;

/// <summary>What a sender may rely on, whichever host listens.</summary>
public abstract class MessageTests(Service service)
{
    private static readonly object Quick = new { iterations = 100 };

    [Fact]
    public async Task A_request_ends_in_a_completed_event_that_leads_to_a_checked_plan()
    {
        var request = Request(new { name = "day.vrp", text = Day.Vrplib }, Quick);
        request.CorrelationId = "order 17";

        await service.SendAsync(request);

        var message = await service.EventAsync("order 17");
        var body = message.Body.ToJson();
        var plan = await service.DownloadAsync(body.Text("plan"));
        Day.AssertSolvedBy(plan, Day.Straight);
        Assert.Equal(("completed", body.Text("jobId")), (message.Subject, message.MessageId));
        Assert.Equal((1, "completed", "order 17"), ((int)body["formatVersion"]!, body.Text("type"), body.Text("correlationId")));
        Assert.Equal((double)plan["cost"]!, (double)body["cost"]!);
        Assert.Equal((double)plan["gap"]!, (double)body["gap"]!, tolerance: 1e-4);
    }

    [Fact]
    public async Task The_same_message_twice_at_once_and_again_after_the_end_is_one_job()
    {
        await service.UploadAsync("inputs/twice.vrp", Day.File("vrp"));
        var request = Request(new { blob = "inputs/twice.vrp" }, Quick);

        await service.SendAsync(request, request);
        var ended = await service.EventAsync(request.MessageId);
        await service.SendAsync(request);

        var records = service.Account.Blobs.GetBlobContainerClient("jobs").GetBlobs()
            .Where(blob => blob.Name.EndsWith("/job.json", StringComparison.Ordinal));
        var jobs = await Task.WhenAll(records.Select(blob => service.DownloadAsync($"jobs/{blob.Name}")));
        var job = Assert.Single(jobs, job => (string?)job["correlationId"] == request.MessageId);
        Assert.Equal((ended.MessageId, "completed"), (job.Text("id"), job.Text("state")));
        Assert.All(service.EventsFor(request.MessageId), repeat => Assert.Equal(ended.MessageId, repeat.MessageId));
    }

    [Fact]
    public async Task A_message_that_amends_a_job_ends_in_an_event_that_lists_what_changed()
    {
        var request = Request(new { name = "day.vrp", text = Day.Vrplib }, Quick);
        await service.SendAsync(request);
        var earlier = (await service.EventAsync(request.MessageId)).MessageId;
        var change = new ServiceBusMessage($$"""{"formatVersion": 1, "amends": "{{earlier}}", "cancel": ["7"]}""") { MessageId = "no 7" };

        await service.SendAsync(change, change);

        var body = (await service.EventAsync("no 7")).Body.ToJson();
        var plan = await service.DownloadAsync(body.Text("plan"));
        Assert.Equal(earlier, body.Text("amends"));
        Assert.Equal(["7"], body["changes"]!.AsArray().SelectMany(vehicle => vehicle!["cancelled"].Texts()));
        Assert.Equal(15, plan["routes"]!.AsArray().Sum(route => route!["stops"]!.AsArray().Count));
        Assert.Single(service.EventsFor("no 7").Select(message => message.MessageId).Distinct());
    }

    [Fact]
    public async Task A_bad_file_ends_in_a_failed_event_with_the_cause()
    {
        var request = Request(new { name = "heavy.vrp", text = Day.Vrplib.Replace("CAPACITY : 30", "CAPACITY : lots") }, Quick);

        await service.SendAsync(request);

        var message = await service.EventAsync(request.MessageId);
        var body = message.Body.ToJson();
        Assert.Equal(("failed", "input"), (message.Subject, body["error"].Text("kind")));
        Assert.Contains("lots", body["error"].Text("message"));
        Assert.Null(body["plan"]);
    }

    [Theory]
    [InlineData("", "MalformedRequest", "not JSON")]
    [InlineData("""{"formatVersion": 2, "instance": {"text": ""}}""", "MalformedRequest", "formatVersion must be 1")]
    [InlineData("""{"formatVersion": 1, "amends": "x", "instance": {"text": ""}}""", "MalformedRequest", "no field 'instance'")]
    [InlineData("""{"formatVersion": 1, "amends": "x", "cancel": ["a"]}""", "RequestRefused", "no job 'x'")]
    [InlineData("""{"formatVersion": 1, "instance": {"blob": "inputs/none.vrp"}}""", "RequestRefused", "does not exist")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": "a"}, "options": {"time-limt": 5}}""", "RequestRefused", "time-limt")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": "a"}, "options": {"threads": 999}}""", "RequestRefused", "MaxThreads")]
    public async Task A_bad_request_is_dead_lettered_on_its_first_delivery_with_the_reason(
        string body, string reason, string description)
    {
        var request = new ServiceBusMessage(body) { MessageId = Guid.NewGuid().ToString() };

        await service.SendAsync(request);

        var letter = await service.DeadLetterAsync(request.MessageId);
        Assert.Equal((reason, 1, body), (letter.DeadLetterReason, letter.DeliveryCount, $"{letter.Body}"));
        Assert.Contains(description, letter.DeadLetterErrorDescription);
    }

    [Fact]
    public async Task A_body_that_is_an_AMQP_value_is_dead_lettered_by_us_or_under_Functions_by_the_queue()
    {
        var request = new ServiceBusMessage { MessageId = Guid.NewGuid().ToString() };
        request.GetRawAmqpMessage().Body = AmqpMessageBody.FromValue("{}");

        await service.SendAsync(request);

        Assert.Equal(
            service is FunctionsService ? "MaxDeliveryCountExceeded" : "MalformedRequest",
            (await service.DeadLetterAsync(request.MessageId)).DeadLetterReason);
    }

    [Fact]
    public async Task A_URL_is_refused_even_if_it_leads_to_a_blob_of_the_service()
    {
        await service.UploadAsync("inputs/linked.vrp", Day.File("vrp"));
        var request = Request(new { blob = $"{service.Account.Blobs.Uri}/inputs/linked.vrp" }, Quick);

        await service.SendAsync(request);

        Assert.Contains("not a blob of this service", (await service.DeadLetterAsync(request.MessageId)).DeadLetterErrorDescription);
    }

    [Fact]
    public async Task Another_request_under_a_used_message_id_is_dead_lettered_and_not_dropped()
    {
        var (first, second) = (Request(new { text = "first" }, Quick), Request(new { text = "second" }, Quick));
        second.MessageId = first.MessageId;

        await service.SendAsync(first);
        await service.SendAsync(second);

        var letter = await service.DeadLetterAsync(first.MessageId);
        Assert.Equal(("MessageIdReused", $"{second.Body}"), (letter.DeadLetterReason, $"{letter.Body}"));
    }

    private protected static ServiceBusMessage Request(
        object instance, object options, object? matrix = null, object? startFrom = null) =>
        new(BinaryData.FromObjectAsJson(new { formatVersion = 1, instance, matrix, startFrom, options }))
        {
            MessageId = Guid.NewGuid().ToString(),
        };
}

[Collection(nameof(WorkerService))]
public sealed class WorkerMessageTests(WorkerService service) : MessageTests(service);

[Collection(nameof(FunctionsService))]
public sealed class FunctionsMessageTests : MessageTests
{
    private readonly FunctionsService service;

    public FunctionsMessageTests(FunctionsService service)
        : base(service) => this.service = service;

    [Theory]
    [InlineData("vrp", "text")]
    [InlineData("csv", "text")]
    [InlineData("tsv", "base64")]
    [InlineData("xlsx", "base64")]
    [InlineData("json", "json")]
    public async Task Every_format_is_solved_with_a_matrix_and_an_earlier_plan(string extension, string form)
    {
        var file = Day.File(extension);
        object content = form switch { "text" => $"{file}", "json" => file.ToJson(), _ => file.ToArray() };
        await service.UploadAsync("inputs/roads.csv", new(Day.Matrix));
        var request = Request(
            new Dictionary<string, object> { [form] = content },
            new { iterations = 100, threads = 1, capacity = Day.Capacity, noBound = true },
            new { blob = "inputs/roads.csv" },
            new { text = Day.EarlierPlan });

        await service.SendAsync(request);

        var plan = await service.DownloadAsync((await service.EventAsync(request.MessageId)).Body.ToJson().Text("plan"));
        Day.AssertSolvedBy(plan, Day.Road);
        Assert.Contains("13 of the stops are new", string.Concat(plan["warnings"]!.AsArray()));
    }
}
