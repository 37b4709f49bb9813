using System.Formats.Tar;

namespace LtlPlan.Abstraction;

/// <summary>Where an output path leads once its symbolic links are followed.</summary>
/// <param name="Place">The full path, which need not exist.</param>
/// <param name="IsStream">Whether it is a pipe, a device or an open descriptor, which must never be replaced.</param>
internal readonly record struct OutputTarget(string Place, bool IsStream)
{
    // Linux follows no more.
    private const int MaxLinks = 40;

    /// <summary>Looks without opening, since closing a pipe again would end its reader's input.</summary>
    /// <exception cref="InputException">The path leads nowhere.</exception>
    public static OutputTarget Of(string path)
    {
        try
        {
            string full = Path.GetFullPath(path);
            if (full.StartsWith(@"\\.\", StringComparison.Ordinal))
            {
                // Windows keeps its pipes and devices here.
                return new OutputTarget(full, true);
            }

            int links = 0;
            string place = Follow(full, ref links) + (Path.EndsInDirectorySeparator(full) ? "/" : "");
            return new OutputTarget(place, IsDescriptor(place) || IsPipeOrDevice(place));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be used: {e.Message}", e);
        }
    }

    /// <summary>Opens a stream, to write after whatever it has been sent already.</summary>
    public Stream Open()
    {
        // Opened anew, a redirected output would have a second position, and the two would write over each other.
        string? folder = Path.GetDirectoryName(Place);
        bool isOwn = folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd";
        return (isOwn, Path.GetFileName(Place)) switch
        {
            (true, "1") => Console.OpenStandardOutput(),
            (true, "2") => Console.OpenStandardError(),
            _ => new FileStream(
                Place,
                IsDescriptor(Place) ? FileMode.Append : FileMode.Open,
                FileAccess.Write,
                FileShare.ReadWrite
            ),
        };
    }

    /// <summary>Resolves the folder first, since a link's <c>..</c> counts from where the link really is.</summary>
    private static string Follow(string path, ref int links)
    {
        if (Path.GetDirectoryName(path) is not { } written)
        {
            return path;
        }

        string folder = Follow(written, ref links),
            place = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        return IsDescriptor(place) || new FileInfo(place).LinkTarget is not { } target ? place
            : ++links > MaxLinks ? throw new IOException("its symbolic links go round in a circle")
            : Follow(Path.Combine(folder, target), ref links);
    }

    /// <summary>Whether the path names something that a process has open, as <c>/dev/stdout</c> does.</summary>
    private static bool IsDescriptor(string place) =>
        place.Split('/') is ["", "dev", "fd", _] or ["", "proc", _, "fd", _];

    /// <summary>Both have no length, and in .NET only the tar writer tells them from an empty file.</summary>
    private static bool IsPipeOrDevice(string place)
    {
        if (new FileInfo(place) is not { Exists: true, Length: 0 })
        {
            return false;
        }

        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
        {
            writer.WriteEntry(place, "entry");
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()?.EntryType
            is TarEntryType.Fifo
                or TarEntryType.CharacterDevice
                or TarEntryType.BlockDevice;
    }
}
