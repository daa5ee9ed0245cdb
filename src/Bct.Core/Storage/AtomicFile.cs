namespace Bct.Storage;

internal static class AtomicFile
{
    private const string Prefix = ".bct-";
    private const string Suffix = ".tmp";

    /// <summary>
    /// Writes beside the file and then renames, so that a failure or a kill leaves the old file whole.
    /// </summary>
    public static void Write(string path, bool replace, Action<Stream> write)
    {
        path = Path.GetFullPath(path);
        string target = Links.Resolve(path) ?? throw Refusal("PathNotFound", path, "its links go round in a loop");
        RequireWritable(path, target, replace);

        string folder = Path.GetDirectoryName(target)!;
        string temporary = Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}{Suffix}");
        string Reworded(Exception error) =>
            $"Cannot write '{PlainText.Visible(path)}': {error.Message.Replace(temporary, path)}";
        try
        {
            ClearAbandoned(folder);
            WriteThrough(temporary, target, replace, write);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new UnauthorizedAccessException(Reworded(error));
        }
        catch (IOException error)
        {
            throw new IOException(Reworded(error), error.HResult);
        }
        finally
        {
            DeleteIfFree(temporary);
        }
    }

    private static void RequireWritable(string path, string target, bool replace)
    {
        if (Directory.Exists(target))
        {
            throw Refusal("PathNotFound", path, "it is a folder. Name a file in it");
        }

        if (target.StartsWith(@"\\.\", StringComparison.Ordinal) || UnixFile.Of(path) is { IsRegular: false })
        {
            throw Refusal("NotAFile", path, "it is a device, pipe or socket. Name a file");
        }

        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw Refusal("PathNotFound", path, "its folder does not exist. Create it first");
        }

        if (File.Exists(target) && !replace)
        {
            throw new BctException(
                "FileExists",
                ErrorKind.InvalidOperation,
                $"'{PlainText.Visible(path)}' already exists. To replace it, leave out -NoClobber."
            );
        }

        if (File.Exists(target) && new FileInfo(target).IsReadOnly)
        {
            throw Refusal("ReadOnlyFile", path, "it is read-only. Make it writable, or name another file");
        }
    }

    private static BctException Refusal(string id, string path, string reason)
    {
        ErrorKind kind = id == "PathNotFound" ? ErrorKind.NotFound : ErrorKind.InvalidOperation;
        return new BctException(id, kind, $"Cannot write '{PlainText.Visible(path)}': {reason}.");
    }

    private static void WriteThrough(string temporary, string target, bool replace, Action<Stream> write)
    {
        // The open stream holds a lock, which tells other saves that the file is not abandoned.
        using var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        bool keepsOwner = UnixFile.Of(target)?.TryImpose(stream.SafeFileHandle) ?? true;
        write(stream);
        stream.Flush(flushToDisk: true);

        if (!keepsOwner)
        {
            // Only root may give a file away, so another user's file is overwritten where it is.
            using var existing = new FileStream(target, FileMode.Open, FileAccess.Write);
            stream.Position = 0;
            stream.CopyTo(existing);
            existing.SetLength(stream.Length);
            existing.Flush(flushToDisk: true);
        }
        else if (OperatingSystem.IsWindows() && replace && File.Exists(target))
        {
            stream.Close();
            File.Replace(temporary, target, destinationBackupFileName: null);
        }
        else
        {
            File.Move(temporary, target, replace);
        }
    }

    /// <summary>Deletes what killed saves left. A file that is new and empty may be about to be locked.</summary>
    private static void ClearAbandoned(string folder)
    {
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (FileInfo file in new DirectoryInfo(folder).EnumerateFiles($"{Prefix}*{Suffix}", options))
        {
            bool isOurs = Guid.TryParseExact(file.Name[Prefix.Length..^Suffix.Length], "N", out _);
            bool isFile = file.Exists && UnixFile.Of(file.FullName) is null or { IsRegular: true };
            if (isOurs && isFile && (file.Length > 0 || file.LastWriteTimeUtc < DateTime.UtcNow.AddMinutes(-1)))
            {
                DeleteIfFree(file.FullName);
            }
        }
    }

    private static void DeleteIfFree(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
                File.Delete(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another save is using it, or it is another user's.
        }
    }
}
