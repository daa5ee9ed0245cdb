namespace Bct.Storage;

internal static class Links
{
    private const int MostLinks = 40;

    /// <summary>
    /// The file that the system would open for a full path, whether or not it exists; null if its links loop. A link's
    /// target is relative to the real folder that holds the link, so each folder is resolved before what is in it.
    /// </summary>
    public static string? Resolve(string path)
    {
        var ahead = new Stack<string>();
        string resolved = Push(path, ahead);
        int links = 0;
        while (ahead.TryPop(out string? part))
        {
            string next = Path.GetFullPath(Path.Combine(resolved, part));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                resolved = next;
            }
            else if (++links > MostLinks)
            {
                return null;
            }
            else
            {
                resolved = Path.Combine(resolved, Push(target, ahead));
            }
        }

        return resolved;
    }

    /// <summary>Puts a path's parts on the stack, the first on top, and returns its root.</summary>
    private static string Push(string path, Stack<string> ahead)
    {
        string root = Path.GetPathRoot(path) ?? "";
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        string[] parts = path[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            ahead.Push(parts[i]);
        }

        return root;
    }
}
