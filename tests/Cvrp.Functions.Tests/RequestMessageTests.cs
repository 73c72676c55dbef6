using System.Text;
using Cvrp.Pipeline.ServiceBus;

namespace Cvrp.Functions.Tests;

public sealed class RequestMessageTests
{
    private const string Whole = """
        {"formatVersion": 1, "instance": {"name": "a.json", "json": {"capacity": 0.30}}, "matrix": {"blob": "inputs/m.csv"},
         "startFrom": {"base64": "AAEC"}, "options": {"time-limit": 1.50, "no-bound": true, "eta": "1/5", "seed": null}}
        """;

    [Fact]
    public void Files_and_options_arrive_as_they_were_written_even_after_a_byte_order_mark()
    {
        var request = RequestMessage.Parse(new("\uFEFF" + Whole));

        Assert.Equal(("a.json", """{"capacity": 0.30}"""), (request.Instance.Name, $"{request.Instance.Content}"));
        Assert.Equal(("inputs/m.csv", null), (request.Sides["matrix"].Name, request.Sides["matrix"].Content));
        Assert.Equal([0, 1, 2], request.Sides["start-from"].Content!.ToArray());
        Assert.Equal(
            new Dictionary<string, string> { ["time-limit"] = "1.50", ["no-bound"] = "true", ["eta"] = "1/5" }, request.Options);
    }

    [Theory]
    [InlineData("[]", "The body must be a JSON object")]
    [InlineData("""{"instance": {"text": "a"}}""", "formatVersion must be 1")]
    [InlineData("""{"formatVersion": 1}""", "instance is missing")]
    [InlineData("""{"formatVersion": 1, "instance": "inputs/a.vrp"}""", "instance must be a JSON object")]
    [InlineData("""{"formatVersion": 1, "instance": {"url": "a"}}""", "instance must hold either blob")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": "a", "blob": "b"}}""", "instance must hold either blob")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": 5}}""", "instance.text must be a string")]
    [InlineData("""{"formatVersion": 1, "instance": {"base64": "?"}}""", "instance.base64 must be a string in Base64")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": "a"}, "vehicles": 3}""", "no field 'vehicles'")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": "a"}, "options": {"seed": [1]}}""", "option 'seed' must be")]
    [InlineData("""{"formatVersion": 1, "instance": {"text": "a"}, "options": {"seed": 1, "seed": 2}}""", "seed")]
    public void A_malformed_body_is_refused_by_field(string body, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => RequestMessage.Parse(new(body))).Message);

    [Fact]
    public void A_damaged_body_is_read_or_refused_and_never_a_fault_that_would_be_retried()
    {
        var random = new Random(5);
        var outcomes = Enumerable.Range(0, 2000).Select(_ =>
        {
            var bytes = Encoding.UTF8.GetBytes(Whole);
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            return Record.Exception(() => RequestMessage.Parse(new(bytes)))?.GetType();
        });

        Assert.Equal(new HashSet<Type?> { null, typeof(InputException) }, outcomes.ToHashSet());
    }
}
