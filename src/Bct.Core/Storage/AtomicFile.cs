namespace Bct.Storage;

internal static class AtomicFile
{
    /// <summary>Writes beside the file and then renames, so that a failure or a kill leaves the old file whole.</summary>
    public static void Write(string path, bool replace, Action<Stream> write)
    {
        // Through a link, the file to replace is the one it leads to.
        path = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : Path.GetFullPath(path);
        string folder = Path.GetDirectoryName(path) ?? path;
        if (!Directory.Exists(folder) || Directory.Exists(path))
        {
            throw new BctException("PathNotFound", ErrorKind.NotFound, $"Cannot write '{PlainText.Visible(path)}': {(Directory.Exists(path) ? "it is a folder. Name a file in it" : "its folder does not exist. Create it first")}.");
        }

        if (!replace && File.Exists(path))
        {
            throw new BctException("FileExists", ErrorKind.InvalidOperation, $"'{PlainText.Visible(path)}' already exists. To replace it, leave out -NoClobber.");
        }

        string temporary = Path.Combine(folder, $".bct-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, replace);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
