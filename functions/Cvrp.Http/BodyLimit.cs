using System.Buffers.Binary;
using System.IO.Compression;
using Cvrp.Pipeline;
using Microsoft.AspNetCore.Http;

namespace Cvrp.Http;

/// <summary>
/// The most bytes in a request's body. The web server's own limit must be off: it would close the connection on a client that is
/// still sending, which then never sees the answer.
/// </summary>
/// <param name="Bytes">The limit.</param>
/// <param name="Message">What a caller above it is told.</param>
internal sealed record BodyLimit(long Bytes, string Message)
{
    /// <summary>For what a compressed body unpacks to, where that may be more.</summary>
    public BodyLimit? Unpacked { get; init; }

    public static BodyLimit Of(PipelineSettings settings) => new(
        settings.MaxInputBytes,
        $"This service allows a body of {settings.MaxInputBytes} bytes ({PipelineSettings.Section}__{nameof(settings.MaxInputBytes)}).");

    /// <summary>Leaves the request with a body that is within the limit, and not compressed.</summary>
    /// <exception cref="BadHttpRequestException">It is too large, or cannot be unpacked.</exception>
    public async Task AdmitAsync(HttpRequest request)
    {
        Check(request.ContentLength ?? 0);
        request.Body = request.Headers.ContentEncoding.ToString().ToLowerInvariant() switch
        {
            "" or "identity" => request.ContentLength is null ? await ReadAsync(request.Body) : request.Body,
            "gzip" => await (Unpacked ?? this).UnpackAsync(await ReadAsync(request.Body)),
            var other => throw new BadHttpRequestException($"The Content-Encoding is {UserText.Quote(other)}; only gzip is read."),
        };
    }

    private async Task<MemoryStream> UnpackAsync(MemoryStream packed)
    {
        try
        {
            await using var gzip = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
            var body = await ReadAsync(gzip);

            // The reader does not notice a stream that is cut short. A whole one ends with its length.
            var stated = packed.GetBuffer().AsSpan(0, (int)packed.Length) is [.., _, _, _, _] bytes
                ? BinaryPrimitives.ReadInt32LittleEndian(bytes[^4..])
                : -1;
            return stated == body.Length ? body : throw new InvalidDataException();
        }
        catch (InvalidDataException error)
        {
            throw new BadHttpRequestException("The body is not one whole gzip stream, as its Content-Encoding says.", error);
        }
    }

    private async Task<MemoryStream> ReadAsync(Stream source)
    {
        var (body, chunk) = (new MemoryStream(), new byte[1 << 16]);
        while (await source.ReadAsync(chunk) is > 0 and var count)
        {
            Check(body.Length + count);
            body.Write(chunk, 0, count);
        }

        body.Position = 0;
        return body;
    }

    private void Check(long bytes)
    {
        if (bytes > Bytes)
        {
            throw new BadHttpRequestException(Message, StatusCodes.Status413PayloadTooLarge);
        }
    }
}
