using System.Collections;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Makes a sequence of values in memory.</summary>
public static class SequenceValues
{
    /// <summary>Each item is a symbol, and null a missing value; but a lone string is a sequence of characters.</summary>
    public static Sequence Read(IList values, string name, Work? work = null)
    {
        work?.Cancellation.ThrowIfCancellationRequested();
        var builder = new SequenceBuilder();
        if (values is [string text])
        {
            builder.AddCharacters(text);
            return builder.Build(name);
        }

        foreach (object? value in values)
        {
            if (value is null)
            {
                builder.AddMissing();
            }
            else
            {
                builder.Add(SymbolText.Of(value));
            }
        }

        return builder.Build(name);
    }
}
