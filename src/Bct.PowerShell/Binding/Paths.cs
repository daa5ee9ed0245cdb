namespace Bct.PowerShell.Binding;

/// <summary>Turns the paths that users type into file system paths, from PowerShell's location.</summary>
internal static class Paths
{
    private const int LongestShown = 260;

    /// <summary>
    /// The files that a path names. A file whose very name has brackets is found without -LiteralPath.
    /// </summary>
    public static IReadOnlyList<string> Existing(PSCmdlet cmdlet, string path, bool literal)
    {
        string exact = Resolve(cmdlet, path);
        if (File.Exists(exact))
        {
            return [exact];
        }

        if (Directory.Exists(exact))
        {
            throw BctException.Argument(
                "NotAFile",
                $"'{PlainText.Visible(path)}' is a folder. Name a file, "
                    + $"or use a wildcard such as '{PlainText.Visible(Path.Combine(path, "*"))}'."
            );
        }

        string[] matches = literal ? [] : Matches(cmdlet, path);
        return matches.Length > 0
            ? matches
            : throw new BctException(
                "PathNotFound",
                ErrorKind.NotFound,
                "Cannot find the file "
                    + $"'{PlainText.Visible(path.Length > LongestShown ? path[..LongestShown] + "..." : path)}'. "
                    + "If this is the data itself, pipe it or give it to -InputObject, in quotes."
            );
    }

    /// <summary>The full path of a file that need not exist.</summary>
    public static string Resolve(PSCmdlet cmdlet, string path)
    {
        try
        {
            string full = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                path,
                out ProviderInfo provider,
                out _
            );
            return provider.Name == "FileSystem"
                ? Path.GetFullPath(full)
                : throw BctException.Argument("NotAFile", $"{PlainText.Quote(path)} is not in the file system.");
        }
        catch (Exception error) when (error is SessionStateException or ArgumentException)
        {
            throw new BctException(
                "PathNotFound",
                ErrorKind.NotFound,
                $"Cannot use the path {PlainText.Quote(path)}: {PlainText.Visible(error.Message)}",
                error
            );
        }
    }

    /// <summary>Whether some text, which may be anything, looks like a path and is that of a file.</summary>
    public static bool NamesFile(PSCmdlet cmdlet, string text) =>
        text.Length <= LongestShown
        && Path.HasExtension(text)
        && File.Exists(Path.Combine(cmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath, text));

    /// <summary>Whether some text, which may be a symbol, is the name of a file or a pattern for some.</summary>
    public static bool Exists(PSCmdlet cmdlet, string text) =>
        text.Length is > 1 and <= LongestShown && (NamesFile(cmdlet, text) || Matches(cmdlet, text).Length > 0);

    private static string[] Matches(PSCmdlet cmdlet, string pattern)
    {
        try
        {
            return [.. cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists)];
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException)
        {
            return [];
        }
    }
}
