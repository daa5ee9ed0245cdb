using System.Runtime.InteropServices;
using System.Text;

namespace Bct.Data;

/// <summary>Collects symbols, gaps and run ends as they come, and settles the alphabet at the end.</summary>
internal sealed class SequenceBuilder
{
    private readonly Dictionary<string, int> codeOf = new(StringComparer.Ordinal);
    private readonly List<string> texts = [];
    private readonly List<Run> runs = [];
    private readonly Codes codes = new();
    private int runStart;
    private long missing;

    public void Add(string symbol) => codes.Add(CodeOf(symbol));

    /// <summary>Adds each character as a symbol. Line breaks only wrap the text.</summary>
    public void AddCharacters(string text)
    {
        Span<int> ascii = stackalloc int[128];
        ascii.Fill(-1);
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (!rune.IsAscii)
            {
                Add(rune.ToString());
            }
            else if (rune.Value is not ('\r' or '\n'))
            {
                ref int code = ref ascii[rune.Value];
                codes.Add(code >= 0 ? code : code = CodeOf(rune.ToString()));
            }
        }
    }

    /// <summary>Adds a symbol by the code that <see cref="CodeOf"/> gave it.</summary>
    public void AddCode(int code) => codes.Add(code);

    public int CodeOf(string symbol)
    {
        ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, symbol, out bool seen);
        if (!seen)
        {
            code = texts.Count < Limits.Symbols ? texts.Count : throw Alphabet.TooManySymbols();
            texts.Add(symbol);
        }

        return code;
    }

    public void AddMissing()
    {
        EndRun();
        missing++;
    }

    public void EndRun()
    {
        if (codes.Length > runStart)
        {
            runs.Add(new Run(runStart, codes.Length - runStart, runStart + missing));
            runStart = codes.Length;
        }
    }

    public Sequence Build(string name, Alphabet? alphabet = null)
    {
        EndRun();
        if (codes.Length == 0)
        {
            throw BctException.BadData("NoData", $"{PlainText.Quote(name)} holds no symbols{(missing > 0 ? ", only missing values" : "")}.");
        }

        return Sequence.Recoded(name, texts, alphabet ?? Alphabet.Sorted(texts), codes, [.. runs], missing);
    }
}
