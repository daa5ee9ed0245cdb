using System.Globalization;
using Bct.Data;

namespace Bct.Plots;

/// <summary>
/// The commonest events of some cases from start to end, with arrows for the main steps between them.
/// </summary>
internal sealed class FlowPicture
{
    // More boxes and arrows would make a tangle.
    private const int MostEvents = 12;
    private const int MostArrows = 22;

    // An event is drawn if one in so many cases has it.
    private const int RarestEvent = 100;

    // Besides each event's main ways in and out, a step is drawn if it is this share of all from its event.
    private const double LeastShare = 0.15;

    // A smaller share of its events is never drawn as a step, nor noted as a repeat.
    private const double RareShare = 0.05;

    private const double RowHeight = 48;
    private const double BoxHeight = 24;
    private const double LaneWidth = 32;
    private const int Start = -1;

    private readonly Figure figure = new(0, 0);
    private readonly Alphabet alphabet;
    private readonly Dictionary<(int From, int To), long> steps = [];
    private readonly Dictionary<int, long> totals = [];
    private readonly int[] rows;
    private readonly long busiest;

    private FlowPicture(CaseVariants cases, Alphabet alphabet)
    {
        this.alphabet = alphabet;
        var firstPlaces = new Dictionary<int, (double Sum, long Cases)>();
        totals[Start] = cases.CaseCount;
        foreach ((int[] codes, long count) in cases.All)
        {
            var seen = new HashSet<int>();
            for (int place = 0; place < codes.Length; place++)
            {
                (int, int) step = (place == 0 ? Start : codes[place - 1], codes[place]);
                steps[step] = steps.GetValueOrDefault(step) + count;
                totals[codes[place]] = totals.GetValueOrDefault(codes[place]) + count;
                if (seen.Add(codes[place]))
                {
                    (double sum, long among) = firstPlaces.GetValueOrDefault(codes[place]);
                    firstPlaces[codes[place]] = (sum + ((double)count * place), among + count);
                }
            }
        }

        IEnumerable<int> events = firstPlaces
            .Keys.Where(code => code != alphabet.End && RarestEvent * firstPlaces[code].Cases >= cases.CaseCount)
            .OrderByDescending(code => firstPlaces[code].Cases)
            .Take(MostEvents)
            .OrderBy(code => firstPlaces[code].Sum / firstPlaces[code].Cases);
        rows = [Start, .. events, alphabet.End];
        busiest = steps.Values.Max();
    }

    public static Figure Of(CaseVariants cases, Alphabet alphabet, Palette palette) =>
        new FlowPicture(cases, alphabet).Draw(palette);

    private static double Middle(int row) => (row * RowHeight) + (BoxHeight / 2);

    /// <summary>Gives each arrow the innermost lane in which it meets no other, the shortest first.</summary>
    private static List<(Arrow Arrow, int Lane)> InLanes(IEnumerable<Arrow> arrows)
    {
        var placed = new List<(Arrow Arrow, int Lane)>();
        foreach (Arrow arrow in arrows.OrderBy(arrow => arrow.Bottom - arrow.Top))
        {
            int lane = 1;
            while (
                placed.Exists(other =>
                    other.Lane == lane && other.Arrow.Top <= arrow.Bottom && arrow.Top <= other.Arrow.Bottom
                )
            )
            {
                lane++;
            }

            placed.Add((arrow, lane));
        }

        return placed;
    }

    private Figure Draw(Palette palette)
    {
        Arrow[] arrows = MainSteps();
        List<(Arrow Arrow, int Lane)> back = InLanes(arrows.Where(arrow => arrow.To < arrow.From));
        List<(Arrow Arrow, int Lane)> ahead = InLanes(arrows.Where(arrow => arrow.To > arrow.From + 1));
        double left = back.Count == 0 ? 0 : (back.Max(placed => placed.Lane) + 1) * LaneWidth;
        double right = left + rows.Max(code => Figure.WidthOf(Name(code)) + Figure.WidthOf(Note(code))) + 34;
        for (int row = 0; row < rows.Length; row++)
        {
            int code = rows[row];
            string? full = code == Start || code == alphabet.End ? null : alphabet.Texts[code];
            figure.Box(left, row * RowHeight, right - left, BoxHeight, Figure.Wash, full);
            figure.Box(left, row * RowHeight, 6, BoxHeight, full is null ? Figure.Ink : palette.Of(full));
            figure.Text(left + 12, Middle(row), Name(code));
            figure.Text(right - 6, Middle(row), Note(code), Figure.Faint, "end");
        }

        foreach (Arrow arrow in arrows.Where(arrow => arrow.To == arrow.From + 1))
        {
            double x = (left + right) / 2;
            double tip = arrow.To * RowHeight;
            Stroke(arrow, (x, tip - RowHeight + BoxHeight), (x, tip - 7));
            figure.Polygon(Figure.Faint, (x - 6, tip - 8), (x + 6, tip - 8), (x, tip));
            figure.Text(x + 10, tip - 12, PlainText.Percent(arrow.Share), size: 10);
        }

        back.ForEach(placed => Around(placed.Arrow, left, -placed.Lane * LaneWidth));
        ahead.ForEach(placed => Around(placed.Arrow, right, placed.Lane * LaneWidth));
        figure.Width = right + ((ahead.Select(placed => placed.Lane).DefaultIfEmpty(-1).Max() + 1) * LaneWidth);
        figure.Height = Middle(rows.Length - 1) + (BoxHeight / 2);
        return figure;
    }

    /// <summary>Each event's commonest way in and out, and then the busiest of the other likely steps.</summary>
    private Arrow[] MainSteps()
    {
        Arrow[] all =
        [
            .. from source in Enumerable.Range(0, rows.Length)
            from target in Enumerable.Range(0, rows.Length)
            let count = steps.GetValueOrDefault((rows[source], rows[target]))
            where source != target && count >= RareShare * Math.Min(totals[rows[source]], totals[rows[target]])
            orderby count descending
            select new Arrow(source, target, count, (double)count / totals[rows[source]]),
        ];
        Arrow[] needed = [.. all.DistinctBy(arrow => arrow.From).Union(all.DistinctBy(arrow => arrow.To))];
        return
        [
            .. needed.Union(all.Where(arrow => arrow.Share >= LeastShare)).Take(Math.Max(needed.Length, MostArrows)),
        ];
    }

    /// <summary>An arrow that leaves the side of a box, runs along a lane so far out, and comes back in.</summary>
    private void Around(Arrow arrow, double side, double reach)
    {
        int down = Math.Sign(arrow.To - arrow.From);
        double from = Middle(arrow.From) + (6 * down);
        double to = Middle(arrow.To) - (6 * down);
        double heel = side + (8 * Math.Sign(reach));
        Stroke(arrow, (side, from), (side + reach, from), (side + reach, to), (heel, to));
        figure.Polygon(Figure.Faint, (heel, to - 5), (heel, to + 5), (side, to));

        double label = Middle(arrow.From) + (down * RowHeight / 2);
        string share = PlainText.Percent(arrow.Share);
        double width = Figure.WidthOf(share, 10);
        figure.Box(side + reach - (width / 2), label - 6, width, 12, Figure.Paper);
        figure.Text(side + reach, label, share, anchor: "middle", size: 10);
    }

    private void Stroke(Arrow arrow, params (double X, double Y)[] points) =>
        figure
            .Line(Figure.Faint, points)
            .SetAttributeValue("stroke-width", Math.Round(0.8 + (4.0 * arrow.Count / busiest), 1));

    private string Name(int code) =>
        code == Start ? "start"
        : code == alphabet.End ? "end"
        : alphabet.ShortText(code, PlainText.ShortName);

    private string Note(int code)
    {
        double again = (double)steps.GetValueOrDefault((code, code)) / totals[code];
        string count = totals[code].ToString("N0", CultureInfo.InvariantCulture);
        return again < RareShare ? count : $"again {PlainText.Percent(again)} · {count}";
    }

    /// <summary>From one row to another: how often, and what share that is of all that follows the first.</summary>
    private sealed record Arrow(int From, int To, long Count, double Share)
    {
        public int Top => Math.Min(From, To);

        public int Bottom => Math.Max(From, To);
    }
}
