using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;
using Bct.Selection;
using MathNet.Numerics;

namespace Bct.Fields;

/// <summary>
/// The PIC estimator of Csiszár and Talata (2006), exactly. A greedy pass bounds the best scores, and with them the
/// size at which the penalty alone is too much. The lattice is counted only for a few large neighbourhoods that cover
/// those up to that size; each smaller table is summed from a larger one.
/// </summary>
public sealed class NeighborhoodSearch
{
    // A larger search is refused: by its steps for time, and by its candidates and its largest table for memory.
    private const double MostWork = 3e11;
    private const double MostCandidates = 2e7;
    private const int MostCells = 1 << 26;
    private const int BytesPerCandidate = 150;

    // The sets that a core takes at a time. Neighbouring sets share their covers.
    private const int SetsPerPiece = 64;

    // A table is cheaper to sum than the lattice is to count while it has so many centres for each cell.
    private const int CentresPerCell = 6;

    private readonly FieldWindow window;
    private readonly double perBlock;
    private readonly CountFunction timesLog;
    private readonly Work work;
    private readonly ConcurrentDictionary<UInt128, double> losses = [];

    private NeighborhoodSearch(Lattice lattice, int radius, double penalty, Work work)
    {
        window = new FieldWindow(lattice, radius);
        this.work = work;
        perBlock = penalty * Math.Log(lattice.Sites.Length - lattice.MissingCount);
        timesLog = CountFunction.TimesLog();
    }

    /// <summary>
    /// The best centrally symmetric neighbourhoods within a radius, best first; of those that tie, the smaller.
    /// </summary>
    public static IReadOnlyList<Neighborhood> Select(
        Lattice lattice,
        int radius = 2,
        double penalty = 1,
        int top = 1,
        Work? work = null
    )
    {
        if (radius < 0 || penalty is not (> 0 and < SelectionOptions.MostPenalty) || top is < 1 or > Limits.Top)
        {
            throw BctException.Argument(
                "BadSelectionOption",
                $"-Radius must be from 0 up, -Penalty positive, and -Top from 1 to {Limits.Top:N0}."
            );
        }

        if (lattice.Alphabet.Count == 1)
        {
            work?.Warn(
                $"{PlainText.Quote(lattice.Name)} has just one symbol, so no neighbour matters. "
                    + "If others are possible, list them all in -Alphabet."
            );
            (radius, top) = (0, 1);
        }

        var search = new NeighborhoodSearch(lattice, radius, penalty, work ?? Work.None);
        search.Cover(search.LargestSize(top));
        return
        [
            .. search
                .Ranked()
                .Take(top)
                .Select(
                    (best, i) =>
                        new Neighborhood(lattice, search.window, best.Mask, i + 1, best.Pic, -search.losses[best.Mask])
                ),
        ];
    }

    /// <summary>All sets of so many of the first <paramref name="pairs"/> pairs.</summary>
    private static IEnumerable<UInt128> Sets(int pairs, int size) =>
        size == 0
            ? [UInt128.Zero]
            : Enumerable
                .Range(size - 1, pairs - size + 1)
                .SelectMany(last => Sets(last, size - 1).Select(rest => rest | (UInt128.One << last)));

    private double Penalty(int pairs) => perBlock * window.Cells(pairs) / window.Symbols;

    private IEnumerable<(UInt128 Mask, double Pic)> Ranked() =>
        losses
            .Select(pair => (Mask: pair.Key, Pic: pair.Value + Penalty(FieldWindow.Count(pair.Key))))
            .OrderBy(one => (one.Pic, FieldWindow.Count(one.Mask), one.Mask));

    /// <summary>
    /// The most pairs that one of the best neighbourhoods can have. A search of that size that is too large is refused.
    /// </summary>
    private int LargestSize(int top)
    {
        int pairs = window.Pairs.Length;
        UInt128 chosen = 0;
        losses[0] = Loss(window.Table(0));
        for (
            int size = 1;
            size <= pairs && Penalty(size) < Ranked().First().Pic && window.Cells(size) <= MostCells;
            size++
        )
        {
            UInt128[] next = [.. window.Members(~chosen).Select(pair => chosen | (UInt128.One << pair))];
            Cores.For(next.Length, i =>
            {
                work.Report("Bounding the search", i, next.Length);
                losses[next[i]] = Loss(window.Table(next[i]));
            });
            chosen = next.MinBy(mask => losses[mask]);
        }

        // No neighbourhood loses more than the empty one, which bounds those not yet scored.
        double Candidates(int size) => Enumerable.Range(0, size + 1).Sum(k => SpecialFunctions.Binomial(pairs, k));
        int enough = Enumerable.Range(0, pairs + 1).FirstOrDefault(size => Candidates(size) >= top, pairs);
        double bound = Math.Min(
            losses[0] + Penalty(enough),
            Ranked().Skip(top - 1).Select(one => one.Pic).FirstOrDefault(double.PositiveInfinity)
        );
        int largest = Enumerable.Range(0, pairs + 1).Last(size => size == 0 || Penalty(size) <= bound);
        double candidates = Candidates(largest);
        if (
            candidates > MostCandidates
            || window.Cells(largest) > MostCells
            || SpecialFunctions.Binomial(pairs, largest) * (window.Size + window.Cells(largest)) > MostWork
        )
        {
            throw BctException.Limit(
                "SearchTooLarge",
                $"The search is too large: {candidates:N0} neighbourhoods of up to {2 * largest} sites, "
                    + $"each over {window.Size:N0} centres. Lower -Radius or -Top, or raise -Penalty."
            );
        }

        Limits.RequireMemory(
            (long)(BytesPerCandidate * candidates),
            $"Scoring {candidates:N0} neighbourhoods",
            "Lower -Radius."
        );
        losses.Clear();
        return largest;
    }

    private void Cover(int size)
    {
        UInt128[] sets = [.. Sets(window.Pairs.Length, size)];
        Cores.ForRanges(0, sets.Length, SetsPerPiece, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                work.Report("Scoring neighbourhoods", i, sets.Length);
                if (!losses.ContainsKey(sets[i]))
                {
                    UInt128 cover = Widened(sets[i], size);
                    Descend(cover, window.Table(cover), size, []);
                }
            }
        });
    }

    /// <summary>
    /// Adds pairs while summing over the table stays much cheaper than counting afresh, each time the one that covers
    /// most.
    /// </summary>
    private UInt128 Widened(UInt128 set, int size)
    {
        UInt128 cover = set;
        for (
            int count = size;
            size > 0 && count < window.Pairs.Length && CentresPerCell * window.Cells(count + 1) <= window.Size;
            count++
        )
        {
            cover |=
                UInt128.One
                << window
                    .Members(~cover)
                    .MaxBy(pair =>
                        window
                            .Members(set)
                            .Count(dropped =>
                                !losses.ContainsKey((set ^ (UInt128.One << dropped)) | (UInt128.One << pair))
                            )
                    );
        }

        return cover;
    }

    /// <summary>Scores a table's neighbourhood and all within it that no one has claimed.</summary>
    private void Descend(UInt128 mask, int[] table, int size, HashSet<UInt128> passed)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        int later = FieldWindow.Count(mask);
        if (later <= size)
        {
            losses[mask] = Loss(table);
        }

        foreach (int pair in window.Members(mask))
        {
            UInt128 smaller = mask ^ (UInt128.One << pair);
            later--;
            if (FieldWindow.Count(smaller) > size ? passed.Add(smaller) : losses.TryAdd(smaller, double.NaN))
            {
                Descend(smaller, window.Without(table, later), size, passed);
            }
        }
    }

    /// <summary>Minus the maximised log pseudo-likelihood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Loss(int[] table)
    {
        double loss = 0;
        for (int block = 0, symbols = window.Symbols; block < table.Length; block += symbols)
        {
            long total = 0;
            double cells = 0;
            foreach (int count in table.AsSpan(block, symbols))
            {
                (total, cells) = (total + count, cells + timesLog.Of(count));
            }

            loss += timesLog.Of(total) - cells;
        }

        return loss;
    }
}
