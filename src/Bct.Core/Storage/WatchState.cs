using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bct.Storage;

/// <summary>An item of a stream, as it was read: a number, a text, or neither if it is missing.</summary>
/// <param name="Time">In ticks on the baseline's clock.</param>
internal readonly record struct StreamItem(double? Number, string? Text, long? Time);

/// <summary>
/// What a watch needs to carry on: how many items it has had, and the last of them. The file is JSON.
/// </summary>
/// <param name="Baseline">Tells one baseline from another.</param>
internal sealed record WatchState(int BctWatch, string Baseline, long Count, StreamItem[] Items)
{
    public const int Format = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>The first line of the table whose rows it had, if it had such.</summary>
    public string? Header { get; init; }

    /// <summary>Null if there is no such file yet.</summary>
    public static WatchState? Load(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            using FileStream file = File.OpenRead(path);
            if (
                JsonSerializer.Deserialize<WatchState>(file, Json) is
                { BctWatch: Format, Baseline: not null, Items: not null } state
            )
            {
                return state;
            }
        }
        catch (JsonException)
        {
            // Told below, like JSON of another kind.
        }

        throw BctException.BadData(
            "BadState",
            $"{PlainText.Quote(Path.GetFileName(path))} is no state that this version of Watch-BctSequence wrote, "
                + "and was left as it is. Name another file in -State."
        );
    }

    public void Save(string path) =>
        AtomicFile.Write(path, replace: true, file => JsonSerializer.Serialize(file, this, Json));
}
