using System.Text;

namespace LtlPlan.Abstraction;

/// <summary>
/// Writes a file whole or not at all: a kill or a full disk leaves the old file as it was. A symbolic link is followed
/// and stays, and a pipe or a device is written to directly.
/// </summary>
public static class AtomicFile
{
    /// <summary>Makes a folder to write files into, unless it exists.</summary>
    /// <exception cref="InputException">The folder cannot be made.</exception>
    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(OutputTarget.Of(path).Place);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the folder cannot be made: {e.Message}", e);
        }
    }

    /// <summary>Writes UTF-8 text.</summary>
    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Lets <paramref name="write"/> fill a file beside the target, then renames it into place.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        OutputTarget target = OutputTarget.Of(path);
        string temporary = $"{target.Place}.{Guid.NewGuid():N}.tmp";
        try
        {
            if (target.IsStream)
            {
                using Stream stream = target.Open();
                write(stream);
            }
            else
            {
                Replace(target.Place, temporary, write);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            string cause =
                e is DirectoryNotFoundException
                    ? "its folder does not exist"
                    : e.Message.Replace(temporary, path, StringComparison.Ordinal);
            throw new InputException($"{path}: cannot be written: {cause}", e);
        }
    }

    private static void Replace(string place, string temporary, Action<Stream> write)
    {
        void Remove(object? sender, EventArgs _)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }

        // After Ctrl-C a program may exit without waiting for a slow write, and so without running the finally block.
        AppDomain.CurrentDomain.ProcessExit += Remove;
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, place, overwrite: true);
        }
        finally
        {
            AppDomain.CurrentDomain.ProcessExit -= Remove;
            Remove(null, EventArgs.Empty);
        }
    }
}
