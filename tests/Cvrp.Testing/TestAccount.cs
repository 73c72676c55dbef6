using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Cvrp.Pipeline.Jobs;

namespace Cvrp.Testing;

/// <summary>A storage account in an <see cref="Azurite"/>.</summary>
internal sealed record TestAccount(string ConnectionString)
{
    public BlobServiceClient Blobs { get; init; } = new(ConnectionString);

    private JobStore Store => field ??= new(Blobs);

    /// <summary>Drops a file in the instances container, and returns the id of the job that it should start.</summary>
    /// <param name="name">The blob's name.</param>
    /// <param name="content">The file.</param>
    /// <param name="options">Its metadata, as <c>name=value</c>.</param>
    public async Task<string> UploadAsync(string name, BinaryData content, params string[] options)
    {
        await Store.CreateContainersAsync();
        var written = await Blob($"{Containers.Instances}/{name}")
            .UploadAsync(content, new BlobUploadOptions { Metadata = Pairs(options) });
        return JobId.OfUpload(name, written.Value.ETag);
    }

    public static Dictionary<string, string> Pairs(params string[] options) =>
        options.Select(option => option.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    /// <param name="path"><c>container/blob</c>.</param>
    public BlobClient Blob(string path) => Blobs.GetBlobContainerClient(path.Split('/')[0]).GetBlobClient(path.Split('/', 2)[1]);

    public async Task<BinaryData> ReadAsync(string path) => (await Blob(path).DownloadContentAsync()).Value.Content;

    public async Task<List<BlobItem>> ListAsync(string container, string? prefix = null) =>
        await Blobs.GetBlobContainerClient(container)
            .GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, prefix, CancellationToken.None).ToListAsync();
}
