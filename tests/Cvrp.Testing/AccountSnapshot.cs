using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Queues;
using Cvrp.Pipeline;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Testing;

/// <summary>All that a storage account holds of its jobs in flight: blobs, orchestration histories and waiting messages.</summary>
/// <param name="Blobs">Each blob's text, by <c>container/blob</c>.</param>
/// <param name="Tables">The rows of the task hub's tables.</param>
/// <param name="Queues">The messages in the task hub's queues.</param>
internal sealed record AccountSnapshot(
    Dictionary<string, string> Blobs,
    Dictionary<string, List<Dictionary<string, JsonElement>>> Tables,
    Dictionary<string, List<string>> Queues)
{
    private const int MostPeeked = 32;

    public static AccountSnapshot Load(string path) =>
        JsonSerializer.Deserialize<AccountSnapshot>(File.ReadAllText(path), StoredJson.Plain)!;

    /// <summary>No worker may run, and the last one's lease must have passed: until then its messages are hidden.</summary>
    public static async Task<AccountSnapshot> TakeAsync(TestAccount account)
    {
        AccountSnapshot snapshot = new([], [], []);
        foreach (var container in (string[])[Containers.Jobs, Containers.Work])
        {
            foreach (var path in (await account.ListAsync(container)).Select(blob => $"{container}/{blob.Name}"))
            {
                snapshot.Blobs[path] = $"{await account.ReadAsync(path)}";
            }
        }

        foreach (var table in (string[])[$"{PipelineTasks.TaskHub}History", $"{PipelineTasks.TaskHub}Instances"])
        {
            snapshot.Tables[table] = [.. new TableClient(account.ConnectionString, table).Query<TableEntity>().Select(CellsOf)];
        }

        var queues = new QueueServiceClient(account.ConnectionString);
        foreach (var queue in queues.GetQueues())
        {
            var messages = (await queues.GetQueueClient(queue.Name).PeekMessagesAsync(MostPeeked)).Value;
            snapshot.Queues[queue.Name] = [.. messages.Select(message => message.MessageText)];
        }

        return snapshot;
    }

    /// <summary>Without this machine's name, which the workers sign with.</summary>
    public void Save(string path) => File.WriteAllText(
        path, JsonSerializer.Serialize(this, StoredJson.Plain).Replace($"\\\"{Environment.MachineName}-", "\\\"earlier-") + "\n");

    public async Task RestoreAsync(TestAccount account)
    {
        await new JobStore(account.Blobs).CreateContainersAsync();
        await Task.WhenAll(Blobs.Select(blob => account.Blob(blob.Key).UploadAsync(new BinaryData(blob.Value))));
        foreach (var (name, rows) in Tables)
        {
            var table = new TableClient(account.ConnectionString, name);
            await table.CreateIfNotExistsAsync();
            await Task.WhenAll(rows.Select(
                row => table.AddEntityAsync(new TableEntity(row.ToDictionary(cell => cell.Key, cell => ValueOf(cell.Value))))));
        }

        foreach (var (name, messages) in Queues)
        {
            var queue = new QueueClient(account.ConnectionString, name);
            await queue.CreateIfNotExistsAsync();
            await Task.WhenAll(messages.Select(message => queue.SendMessageAsync(message)));
        }
    }

    // JSON has no type for a time, so a time is wrapped in an array.
    private static Dictionary<string, JsonElement> CellsOf(TableEntity row) => row
        .Where(cell => cell.Key is not ("odata.etag" or "Timestamp"))
        .ToDictionary(
            cell => cell.Key, cell => JsonSerializer.SerializeToElement(cell.Value is DateTimeOffset time ? new[] { time } : cell.Value));

    private static object ValueOf(JsonElement cell) => cell.ValueKind switch
    {
        JsonValueKind.Array => cell[0].GetDateTimeOffset(),
        JsonValueKind.Number => cell.GetInt32(),
        JsonValueKind.String => cell.GetString()!,
        _ => cell.GetBoolean(),
    };
}
