using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// Leads from positions of a <see cref="TrieInput"/>'s text, taken in order, back to indexes of the input.
/// </summary>
internal sealed class OriginCursor(Run[] runs, bool padded)
{
    private int run;

    private int Markers => padded ? run + 1 : 0;

    public long At(int position)
    {
        int item = Locate(position).Item;
        return runs[run].Origin + item - runs[run].Start;
    }

    /// <summary>The number of a position's run, and where its item is stored.</summary>
    public (int Run, int Item) Locate(int position)
    {
        while (position - Markers >= runs[run].End)
        {
            run++;
        }

        return (run, position - Markers);
    }
}
