namespace Bct;

/// <summary>Shortens texts so that no two look alike.</summary>
internal static class ShortNames
{
    /// <summary>Each is cut in its middle, unless that hides its difference: then around where it differs.</summary>
    public static string[] Of(IReadOnlyList<string> texts, int most)
    {
        string[] names = [.. texts.Select(text => PlainText.Fitted(text, most))];
        foreach (int[] alike in Alike(names, texts))
        {
            int[] ordered = [.. alike.OrderBy(one => texts[one], StringComparer.Ordinal)];
            int Shared(int at, int other) =>
                other < 0 || other == ordered.Length
                    ? 0
                    : texts[ordered[at]].AsSpan().CommonPrefixLength(texts[ordered[other]]);
            for (int at = 0; at < ordered.Length; at++)
            {
                string text = texts[ordered[at]];
                int start = Math.Max(Math.Max(Shared(at, at - 1), Shared(at, at + 1)) - (most / 4), 0);
                start -= char.IsLowSurrogate(text.ElementAtOrDefault(start)) ? 1 : 0;
                names[ordered[at]] = start <= 0 ? names[ordered[at]] : "…" + PlainText.Fitted(text[start..], most - 1);
            }
        }

        foreach (int one in Alike(names, texts).SelectMany(alike => alike))
        {
            names[one] += FormattableString.Invariant($" #{one + 1}");
        }

        return names;
    }

    private static int[][] Alike(string[] names, IReadOnlyList<string> texts) =>
        [
            .. Enumerable
                .Range(0, names.Length)
                .GroupBy(one => names[one])
                .Select(same => same.ToArray())
                .Where(same => same.Any(one => texts[one] != texts[same[0]])),
        ];
}
