using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Bct.Data;

/// <summary>
/// Finds the words that vary among log lines, as Drain (He et al., 2017) does, but whatever the order of the lines: a
/// word is a variable if lines that agree in all the rest have several words there. Lines with different messages kept
/// apart cost a check little, and put together they would hide a change, so doubtful words stay.
/// </summary>
internal sealed class TemplateMiner
{
    private const int MostRounds = 6;

    // How many words must share a place: within a message; and where names of programs and verbs stand.
    private const int FewValues = 3;
    private const int ManyValues = 12;

    // The words of its message that a template keeps, unless very many words share a place.
    private const int FewestKept = 2;

    private readonly Work work;
    private List<Draft> drafts;

    private TemplateMiner(IEnumerable<string> shapes, Work work)
    {
        this.work = work;
        drafts = [.. shapes.Order(StringComparer.Ordinal).Select(text => new Draft(LogShape.Parse(text)))];
    }

    public static List<LogShape> Templates(IEnumerable<string> shapes, Work work)
    {
        var miner = new TemplateMiner(shapes, work);
        miner.MaskRareWords();
        for (int round = 0; round < MostRounds && miner.MaskVaryingWords(); round++)
        {
            miner.MaskRareWords();
        }

        miner.MaskKnownPlaces();
        return miner.drafts.ConvertAll(draft => draft.Shape);
    }

    private bool MaskVaryingWords()
    {
        var places = new Dictionary<(long Others, int Word), List<Draft>>();
        foreach (Draft draft in drafts)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            long whole = draft.Hash(_ => true);
            for (int word = 0; word < draft.Words.Length; word++)
            {
                if (!draft.NamesKind[word])
                {
                    (long, int) place = (whole - draft.HashOf(word), word);
                    places.TryAdd(place, []);
                    places[place].Add(draft);
                }
            }
        }

        bool changed = false;
        foreach (((_, int word), List<Draft> alike) in places)
        {
            if (alike.Count > 1 && Varies(word, alike))
            {
                alike.ForEach(draft => changed |= draft.MaskWord(word));
            }
        }

        DropRepeats();
        return changed;
    }

    private static bool Varies(int word, List<Draft> alike)
    {
        Draft first = alike[0];
        int kept = first.MessageWords(other => other != word);
        if (word <= first.Start || kept < FewestKept)
        {
            return alike.Count >= ManyValues && kept >= (word <= first.Start ? FewestKept : 1);
        }

        // Words in capitals are mostly states and verbs, such as Paused or POST.
        if (alike.TrueForAll(draft => IsKeyword(draft.Words[word])))
        {
            return alike.Count >= ManyValues;
        }

        bool isValue = first.Shape.Gaps[word].StartsWith('=');
        return isValue || alike.Count >= FewValues || alike.Exists(draft => draft.Words[word] == LogShape.Mask);
    }

    private static bool IsKeyword(string word) => char.IsUpper(word[0]) && word.All(c => char.IsLetter(c) || c == '_');

    /// <summary>Lines with two variables or more may agree in neither. Their words occur nowhere else.</summary>
    private void MaskRareWords()
    {
        var uses = new Dictionary<string, int>();
        foreach (string word in drafts.SelectMany(draft => draft.Words.Distinct()))
        {
            uses[word] = uses.GetValueOrDefault(word) + 1;
        }

        bool Stays(Draft draft, int word) =>
            word <= draft.Start
            || draft.NamesKind[word]
            || (uses[draft.Words[word]] > 1 && draft.Words[word] != LogShape.Mask);

        work.Cancellation.ThrowIfCancellationRequested();
        var groups = drafts.ToLookup(draft => draft.Hash(word => Stays(draft, word)));
        foreach (var alike in groups.Where(alike => alike.Count() >= FewValues))
        {
            Draft first = alike.First();
            int[] rare = [.. Enumerable.Range(0, first.Words.Length).Where(word => !Stays(first, word))];
            int kept = first.MessageWords(word => !rare.Contains(word));
            int[] varying = Array.FindAll(rare, word => alike.Any(draft => draft.Words[word] != first.Words[word]));
            bool areKeywords = varying.Any(word => alike.All(draft => IsKeyword(draft.Words[word])));
            if (alike.Count() >= (areKeywords ? ManyValues : FewValues) && kept >= Math.Max(FewestKept, varying.Length))
            {
                foreach (Draft draft in alike)
                {
                    Array.ForEach(varying, word => draft.MaskWord(word));
                }
            }
        }

        DropRepeats();
    }

    /// <summary>A name found between "for" and "from" in one message is a name there in a rare one too.</summary>
    private void MaskKnownPlaces()
    {
        HashSet<(string, string)?> places = [.. drafts.SelectMany(draft => draft.Masked.Select(draft.Around))];
        places.Remove(null);
        foreach (Draft draft in drafts)
        {
            for (int word = draft.Start + 1; word < draft.Words.Length; word++)
            {
                if (places.Contains(draft.Around(word)) && !draft.NamesKind[word])
                {
                    draft.MaskWord(word);
                }
            }
        }

        DropRepeats();
    }

    private void DropRepeats() => drafts = [.. drafts.DistinctBy(draft => draft.Hash(_ => true))];

    private sealed class Draft(LogShape shape)
    {
        private readonly long skeleton = Mixed(shape.Skeleton, -1);
        private readonly long[] hashes = [.. shape.Words.Select(Mixed)];

        public LogShape Shape => shape;

        public string[] Words => shape.Words;

        public int Start { get; } = shape.MessageStart();

        public bool[] NamesKind { get; } = [.. Enumerable.Range(0, shape.Words.Length).Select(shape.NamesKind)];

        /// <summary>The words that were found to vary.</summary>
        public List<int> Masked { get; } = [];

        public bool MaskWord(int word)
        {
            bool changes = Words[word] != LogShape.Mask;
            Words[word] = LogShape.Mask;
            if (changes)
            {
                hashes[word] = Mixed(LogShape.Mask, word);
                Masked.Add(word);
            }

            return changes;
        }

        /// <summary>How many of the chosen words of the message are not masked.</summary>
        public int MessageWords(Func<int, bool> chosen) =>
            Enumerable.Range(Start, Words.Length - Start).Count(word => chosen(word) && Words[word].Any(char.IsLetter));

        /// <summary>The plain words on both sides of one; null if it lacks either.</summary>
        public (string, string)? Around(int word) =>
            word > 0 && word + 1 < Words.Length && Words[word - 1] != LogShape.Mask && Words[word + 1] != LogShape.Mask
                ? (Words[word - 1] + shape.Gaps[word], shape.Gaps[word + 1] + Words[word + 1])
                : null;

        /// <summary>A sum over the chosen words, so that leaving one out is a subtraction.</summary>
        public long Hash(Func<int, bool> chosen)
        {
            long sum = skeleton;
            for (int word = 0; word < Words.Length; word++)
            {
                sum += chosen(word) ? HashOf(word) : 0;
            }

            return sum;
        }

        public long HashOf(int word) => hashes[word];

        private static long Mixed(string text, int place) =>
            (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), place);
    }
}
