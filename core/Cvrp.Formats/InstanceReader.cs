namespace Cvrp.Formats;

/// <summary>Reads an instance from VRPLIB, CSV, TSV, xlsx or JSON. The content decides which, not the name.</summary>
public static class InstanceReader
{
    /// <summary>Reads a file from disk.</summary>
    /// <exception cref="InputException">The file is unreadable or wrong. The message names the place and the cause.</exception>
    public static Instance Read(string path, ReadOptions? options = null) => Read(InputFile.Load(path), options);

    /// <summary>Reads a stream to its end. The name appears in messages and is the instance's default name.</summary>
    /// <exception cref="InputException">The content is wrong. The message names the place and the cause.</exception>
    public static Instance Read(Stream stream, string fileName, ReadOptions? options = null) =>
        Read(InputFile.Load(stream, fileName), options);

    internal static Instance Read(InputFile file, ReadOptions? options = null)
    {
        options ??= new();
        List<string> warnings = [];
        return VrplibReader.Read(SourceText.Decode(file, options.Encoding, warnings), options, warnings).Complete(options, warnings);
    }
}
