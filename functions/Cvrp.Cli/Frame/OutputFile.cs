namespace Cvrp.Cli;

/// <summary>Writes a file whole or not at all.</summary>
internal static class OutputFile
{
    public static bool IsSame(string path, string other) =>
        Target(path).Equals(
            Target(other), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    public static void RequireWritable(string path)
    {
        try
        {
            File.Create(Sibling(Target(path)), bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
            if (Path.Exists(Target(path)))
            {
                File.Open(path, FileMode.Open, FileAccess.Write).Dispose();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                _ when Directory.Exists(path) => "it is a folder",
                UnauthorizedAccessException => "permission is denied",
                _ => error.Message.TrimEnd('.'),
            };
            throw new InputException(UserText.Printable($"{path} cannot be written: {cause}."), error);
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        var target = Target(path);
        var temporary = Sibling(target);
        try
        {
            using (var stream = File.Create(temporary, 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }

                write(stream);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The full path with symbolic links followed, in the folders too.</summary>
    private static string Target(string path)
    {
        FileInfo file = new(path);
        var resolved = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Path.GetDirectoryName(resolved) is { } folder ? Path.Join(Target(folder), Path.GetFileName(resolved)) : resolved;
    }

    private static string Sibling(string path) => Path.Join(Path.GetDirectoryName(path), $".cvrp-{Path.GetRandomFileName()}");
}
