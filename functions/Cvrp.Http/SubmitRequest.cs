using Cvrp.Formats;
using Cvrp.Pipeline.Intake;
using Cvrp.Pipeline.Jobs;
using Cvrp.Pipeline.ServiceBus;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Cvrp.Http;

/// <summary>Reads a job from a POST, whose body is the instance or a form. Options come from the query and the form.</summary>
internal static class SubmitRequest
{
    private const string Instance = "instance";

    private static readonly string[] Roles = [Instance, .. JobFiles.Roles];

    // The limit on the whole body is the one that counts.
    private static readonly FormOptions FormLimits = new() { MultipartBodyLengthLimit = long.MaxValue };

    /// <exception cref="InputException">The request names no instance, or gives something twice.</exception>
    public static async Task<JobRequest> ReadAsync(HttpRequest request)
    {
        var form = await ReadFormAsync(request);
        var values = Flatten(request.Query.Concat(form ?? FormCollection.Empty));
        values.Remove("name", out var name);
        var (key, correlationId) = TakeLabels(request, values);
        var files = form is null ? await ReadBodyAsync(request, name ?? Instance) : await ReadFilesAsync(form.Files);
        foreach (var role in Roles)
        {
            if (values.Remove(role, out var blob) && !files.TryAdd(role, JobInput.FromBlob(blob)))
            {
                throw GivenTwice(role);
            }
        }

        return new(files.Remove(Instance, out var instance) ? instance : throw new InputException(
            "There is no instance. Send it as the body, as the form's file 'instance', or name a blob with ?instance=inputs/NAME."))
        {
            Sides = files,
            Options = values,
            IdempotencyKey = key,
            CorrelationId = correlationId,
        };
    }

    /// <summary>Reads a change of a job, whose body is JSON. Options may be in the query too.</summary>
    /// <exception cref="InputException">The body is no change, or something is given twice.</exception>
    public static async Task<ChangeRequest> ReadChangeAsync(HttpRequest request, string jobId)
    {
        var values = Flatten(request.Query);
        var (key, correlationId) = TakeLabels(request, values);
        var change = RequestMessage.ParseChange(await BinaryData.FromStreamAsync(request.Body), jobId);
        return change with
        {
            Options = OptionTable.Canonical(change.Options.Concat(values)),
            IdempotencyKey = key,
            CorrelationId = correlationId,
        };
    }

    private static (string? Key, string? CorrelationId) TakeLabels(HttpRequest request, Dictionary<string, string> values)
    {
        values.Remove("code"); // The function key is the host's business, and must not be stored with the job.
        return (Take("Idempotency-Key") is { } key ? $"http:{key}" : null, Take("Correlation-Id"));

        // Only ASCII is safe in a header, so any other text comes as a parameter of the same name.
        string? Take(string label)
        {
            var header = request.Headers[label].ToString();
            var text = !values.Remove(label, out var parameter) ? header : header.Length == 0 ? parameter : throw GivenTwice(label);
            return text.Length > 0 ? text : null;
        }
    }

    // curl calls any body a URL-encoded form unless told otherwise, so only a multipart body counts as one.
    private static async Task<IFormCollection?> ReadFormAsync(HttpRequest request)
    {
        try
        {
            return request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true
                ? await request.ReadFormAsync(FormLimits)
                : null;
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException($"The form cannot be read: {UserText.Printable(error.Message)}", error);
        }
    }

    private static async Task<Dictionary<string, JobInput>> ReadBodyAsync(HttpRequest request, string name) =>
        await BinaryData.FromStreamAsync(request.Body) is { IsEmpty: false } body
            ? new() { [Instance] = JobInput.FromContent(name, body) }
            : [];

    private static async Task<Dictionary<string, JobInput>> ReadFilesAsync(IFormFileCollection parts)
    {
        Dictionary<string, JobInput> files = [];
        foreach (var part in parts)
        {
            if (!Roles.Contains(part.Name))
            {
                throw new InputException(
                    $"The form has a file {UserText.Quote(part.Name)}. Its files are {string.Join(", ", Roles)}.");
            }

            await using var content = part.OpenReadStream();
            if (!files.TryAdd(part.Name, JobInput.FromContent(part.FileName, await BinaryData.FromStreamAsync(content))))
            {
                throw GivenTwice(part.Name);
            }
        }

        return files;
    }

    private static Dictionary<string, string> Flatten(IEnumerable<KeyValuePair<string, StringValues>> fields)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, texts) in fields)
        {
            if (texts.Count > 1 || !values.TryAdd(name, texts.ToString()))
            {
                throw GivenTwice(name);
            }
        }

        return values;
    }

    private static InputException GivenTwice(string name) => new($"{UserText.Quote(name)} is given twice.");
}
