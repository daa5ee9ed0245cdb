namespace Bct.Storage;

internal static class Links
{
    private const int MostLinks = 40;

    /// <summary>
    /// The file that the system would open for a full path, whether or not it exists; null if its links loop. A link's
    /// target is relative to the real folder that holds the link, so each folder is resolved before what is in it.
    /// </summary>
    /// <param name="targetOf">What a path links to, or null; by default the system is asked.</param>
    public static string? Resolve(string path, Func<string, string?>? targetOf = null)
    {
        targetOf ??= link => new FileInfo(link).LinkTarget;
        var ahead = new Stack<string>();
        string resolved = Push(path, ahead);
        int links = 0;
        while (ahead.TryPop(out string? part))
        {
            string next = Path.GetFullPath(Path.Combine(resolved, part));
            if (targetOf(next) is not { } target || IsVolume(target))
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

    /// <summary>
    /// .NET gives a folder in which Windows has mounted a volume the target Volume{guid}\, without the prefix that
    /// makes that a full path. It looks relative, but the folder itself is the way into the volume.
    /// </summary>
    private static bool IsVolume(string target) =>
        target.StartsWith("Volume{", StringComparison.OrdinalIgnoreCase)
        && target.AsSpan("Volume".Length) is var rest
        && rest.IndexOf('\\') is > 0 and int end
        && Guid.TryParseExact(rest[..end], "B", out _);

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
