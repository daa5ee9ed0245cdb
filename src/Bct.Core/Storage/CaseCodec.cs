using Bct.Data;

namespace Bct.Storage;

/// <summary>What sequences and models of cases have beyond others, in the saved format.</summary>
internal static class CaseCodec
{
    public static void Write(this PackWriter writer, CaseVariants variants, Alphabet alphabet)
    {
        writer.Codes(Codes.Of(variants.All.SelectMany(variant => variant.Codes)), alphabet.Count);
        writer.List(variants.All, variant => writer.Count(variant.Count));
    }

    public static CaseVariants Variants(this PackReader reader, Alphabet alphabet)
    {
        Codes codes = reader.Codes(alphabet.Count);
        long[] counts = reader.List(() => reader.Count(Limits.Observations));
        var variants = new List<CaseVariants.Variant>();
        int start = 0;
        for (int position = 0; position < codes.Length && variants.Count < counts.Length; position++)
        {
            if (codes[position] == alphabet.End)
            {
                variants.Add(
                    new CaseVariants.Variant(codes.ToArray(start, position + 1 - start), counts[variants.Count])
                );
                start = position + 1;
            }
        }

        bool whole = start == codes.Length && variants.Count == counts.Length && counts.Length > 0;
        PackReader.Require(whole && !counts.Contains(0), "its cases do not fit their counts");
        return new CaseVariants(variants);
    }
}
