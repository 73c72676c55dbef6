using System.Security.Cryptography;
using System.Text;

namespace Cvrp.Formats;

/// <summary>
/// The cache on disk: a folder for each server and a file for each tile, so that runs can share it and an interrupted fetch goes on.
/// A cache that fails costs time and no plan.
/// </summary>
internal sealed class TileFolder(string root, RoadServer server, Action<string> warn) : ITileCache
{
    private const string Extension = ".tile1";
    private const long MostBytes = 2_000_000_000;

    private readonly DirectoryInfo folder =
        new(Path.Join(root, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(server.Identity)), 0, 8)));

    private bool hasFailed;

    /// <summary>Deletes the tiles that are too old, or beyond the room.</summary>
    public IEnumerable<RoadTile> Tiles()
    {
        List<FileInfo> fresh = [];
        Try(() =>
        {
            var bytes = 0L;
            foreach (var file in (folder.Exists ? folder.GetFiles($"*{Extension}") : []).OrderByDescending(file => file.LastWriteTimeUtc))
            {
                if ((bytes += file.Length) > MostBytes || DateTime.UtcNow - file.LastWriteTimeUtc > ITileCache.Life)
                {
                    file.Delete();
                }
                else
                {
                    fresh.Add(file);
                }
            }
        });
        return Enumerable.Reverse(fresh).Select(Read).OfType<RoadTile>();
    }

    public void Keep(RoadTile tile) => Try(() =>
    {
        // The tiles tell where a firm's customers are.
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder.FullName)
            : Directory.CreateDirectory(folder.FullName, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        folder.Refresh();
        File.WriteAllBytes(Path.Join(folder.FullName, $"{Guid.NewGuid():N}{Extension}"), tile.ToBytes());
    });

    // Another run may be writing or deleting it.
    private static RoadTile? Read(FileInfo file)
    {
        try
        {
            return RoadTile.FromBytes(File.ReadAllBytes(file.FullName));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void Try(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (!hasFailed)
            {
                warn($"The road cache in {root} cannot be kept, so the next run may fetch again: {error.Message}");
            }

            hasFailed = true;
        }
    }
}
