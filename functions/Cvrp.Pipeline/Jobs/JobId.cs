using System.Security.Cryptography;
using System.Text.Json;
using Azure;

namespace Cvrp.Pipeline.Jobs;

/// <summary>
/// Job ids are 32 hexadecimal digits, so they are safe in blob names, URLs and logs whatever they were derived from.
/// </summary>
internal static class JobId
{
    private const int Length = 32;

    public static string New() => RandomNumberGenerator.GetHexString(Length, lowercase: true);

    /// <summary>The same parts always give the same id.</summary>
    public static string Of(params string?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts)))[..Length];

    /// <summary>Requests with the same idempotency key are one job.</summary>
    public static string OfKey(string key) => Of("request", key);

    /// <summary>Each version of an uploaded blob is one job. Storage quotes a version in some answers and not in others.</summary>
    public static string OfUpload(string blobName, ETag version) => Of("upload", blobName, version.ToString().Trim('"'));

    public static bool IsValid(string text) => text.Length == Length && text.All(char.IsAsciiHexDigitLower);
}
