using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace Cvrp.Pipeline.Jobs;

/// <summary>Blob calls for which a missing blob or a lost race is an answer.</summary>
internal static class BlobExtensions
{
    public static async Task<BlobDownloadResult?> TryReadAsync(this BlobClient blob, CancellationToken cancellation = default)
    {
        try
        {
            return await blob.DownloadContentAsync(cancellation);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    public static async Task<BlobProperties?> TryGetPropertiesAsync(this BlobClient blob, CancellationToken cancellation = default)
    {
        try
        {
            return await blob.GetPropertiesAsync(cancellationToken: cancellation);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    /// <summary>Writes the blob if it still has the given version, or with no version if it does not exist.</summary>
    public static async Task<bool> TryWriteAsync(
        this BlobClient blob, BinaryData content, ETag? replaces = null, IDictionary<string, string>? metadata = null) =>
        await blob.WriteUnlessChangedAsync(content, replaces, metadata) is not null;

    /// <summary>As <see cref="TryWriteAsync"/>, with the new version. Null if another write came first.</summary>
    public static async Task<BlobContentInfo?> WriteUnlessChangedAsync(
        this BlobClient blob, BinaryData content, ETag? replaces, IDictionary<string, string>? metadata = null)
    {
        var options = new BlobUploadOptions
        {
            Conditions = replaces is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = replaces },
            HttpHeaders = new() { ContentType = ContentTypeOf(blob.Name) },
            Metadata = metadata,
        };
        try
        {
            return await blob.UploadAsync(content, options);
        }
        catch (RequestFailedException error) when (IsLostRace(error))
        {
            return null;
        }
    }

    // Somebody's lease is also a failed condition, but one that reading again does not mend.
    public static bool IsLostRace(RequestFailedException error) =>
        (error.Status == 412 && error.ErrorCode != BlobErrorCode.LeaseIdMissing)
        || error.ErrorCode == BlobErrorCode.BlobAlreadyExists;

    /// <summary>A URL resolves "." and "..", and Azure reads a backslash as a slash, so such a name leads to another blob.</summary>
    public static bool HasDotSegment(string name) => name.Split('/', '\\').Any(segment => segment is "." or "..");

    private static string ContentTypeOf(string name) => Path.GetExtension(name) switch
    {
        ".json" => "application/json",
        ".html" => "text/html; charset=utf-8",
        _ => "application/octet-stream",
    };
}
