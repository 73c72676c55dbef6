namespace Cvrp.Formats;

/// <summary>A file's content, with the name that messages call it by.</summary>
public sealed class InputFile
{
    internal InputFile(string name, ReadOnlyMemory<byte> content) => (Name, Content) = (UserText.Printable(name), content);

    internal string Name { get; }

    internal ReadOnlyMemory<byte> Content { get; }

    internal string Extension => Path.GetExtension(Name).ToLowerInvariant();

    /// <summary>Reads a file from disk.</summary>
    /// <exception cref="InputException">It is missing, unreadable or too large.</exception>
    public static InputFile Load(string path)
    {
        try
        {
            // Excel keeps a workbook open for writing while it is on screen.
            using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Load(stream, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                _ => $"it cannot be read: {error.Message.TrimEnd('.')}",
            };
            throw new InputException(UserText.Printable($"{path}: {cause}."), error);
        }
    }

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <exception cref="InputException">It is too large.</exception>
    public static InputFile Load(Stream stream, string fileName)
    {
        var expected = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        RefuseAboveLimit(expected);
        using MemoryStream content = new((int)expected);
        var chunk = new byte[1 << 16];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            RefuseAboveLimit(content.Length + count);
            content.Write(chunk, 0, count);
        }

        return new(fileName, content.GetBuffer().AsMemory(0, (int)content.Length));

        void RefuseAboveLimit(long bytes)
        {
            if (bytes > InputLimits.FileBytes)
            {
                throw new InputException(
                    $"{UserText.Printable(fileName)}: the file is above the limit of {InputLimits.FileBytes >> 20} MB.");
            }
        }
    }

    internal InputException Fault(string cause) => new FileFault(Name, null, cause).Error();

    internal InputException Fault(string place, string cause) => new FileFault(Name, place, cause).Error();
}
