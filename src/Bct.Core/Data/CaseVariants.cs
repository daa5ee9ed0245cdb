using System.Runtime.InteropServices;

namespace Bct.Data;

/// <summary>
/// The different cases of a model, each with how often it occurred. Counts of contexts cannot show how much cases
/// differ from one another, and the checks need to know. It never changes.
/// </summary>
internal sealed class CaseVariants
{
    private static readonly IEqualityComparer<int[]> SameCodes = EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b),
        codes =>
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(codes.AsSpan()));
            return hash.ToHashCode();
        }
    );

    /// <summary>Equal cases are joined, and keep the order in which they first came.</summary>
    public CaseVariants(IEnumerable<Variant> cases)
    {
        var numberOf = new Dictionary<int[], int>(SameCodes);
        var all = new List<Variant>();
        foreach (Variant variant in cases)
        {
            if (numberOf.TryAdd(variant.Codes, all.Count))
            {
                all.Add(variant);
            }
            else
            {
                int number = numberOf[variant.Codes];
                all[number] = all[number] with { Count = all[number].Count + variant.Count };
            }

            CaseCount += variant.Count;
        }

        All = [.. all];
    }

    public Variant[] All { get; }

    public long CaseCount { get; }

    /// <summary>Each run of a sequence, once.</summary>
    public static IEnumerable<Variant> In(Sequence sequence) =>
        sequence.Runs.Select(run => new Variant(sequence.Codes.ToArray(run.Start, run.Length), 1));

    /// <summary>The variants in another alphabet.</summary>
    public IEnumerable<Variant> Mapped(int[] map) =>
        All.Select(variant => variant with { Codes = Array.ConvertAll(variant.Codes, code => map[code]) });

    /// <param name="Codes">Its events and the end symbol.</param>
    public readonly record struct Variant(int[] Codes, long Count);
}
