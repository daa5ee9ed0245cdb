namespace Bct.Storage;

/// <summary>The named, optional parts of a saved thing. Each must be read, or the thing would not open whole.</summary>
internal sealed class Sections(Dictionary<string, PackReader> unread)
{
    /// <summary>The error for a name that this release does not know.</summary>
    public static BctException Newer(string name) =>
        BctException.BadData(
            "NewerFormat",
            $"The saved model has a part, {PlainText.Quote(name)}, from a newer Bct. Update the module."
        );

    /// <summary>What a section holds, or the default if it is absent.</summary>
    public T? Read<T>(string name, Func<PackReader, T> read)
    {
        if (!unread.Remove(name, out PackReader? reader))
        {
            return default;
        }

        T content = read(reader);
        PackReader.Require(reader.Left == 0, "bytes are left over in a section");
        return content;
    }

    /// <summary>Refuses any section that nothing has asked for.</summary>
    public void Close()
    {
        if (unread.Keys.FirstOrDefault() is { } name)
        {
            throw Newer(name);
        }
    }
}
