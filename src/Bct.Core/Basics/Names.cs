namespace Bct;

internal static class Names
{
    /// <summary>The names, with its place from 1 after each that occurs more than once.</summary>
    public static string[] Distinct(IEnumerable<string> names)
    {
        string[] all = [.. names];
        ILookup<string, string> alike = all.ToLookup(name => name);
        return [.. all.Select((name, i) => alike[name].Count() > 1 ? $"{name} ({i + 1})" : name)];
    }
}
