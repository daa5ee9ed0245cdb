using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Gives the shape of each line of a log as it comes, and keeps nothing of it.</summary>
internal sealed class LogStream(ReadingPlan plan)
{
    private const int MostRemembered = 1 << 16;

    private readonly LogLayout layout = plan.LayoutOrFormat2;
    private readonly LineRewriter? rewriter = LineRewriter.For(plan.LayoutOrFormat2, LineFilter.For(plan));
    private readonly Dictionary<string, (string Shape, TracePart Part)> known = [];
    private byte[] encoded = [];
    private byte[] buffer = [];
    private TracePart above;

    // The shape of the event that a trace would belong to; null if it was ignored, or has its exception already.
    private string? head;

    /// <summary>
    /// Null if the line is no event. The line that names a trace's exception is one: the event above it, with that
    /// type.
    /// </summary>
    /// <param name="message">Valid until the next call.</param>
    public string? ShapeOf(string line, out ReadOnlySpan<byte> message)
    {
        line = line.Contains(LogMasks.Escape) ? LogMasks.WithoutColours(line) : line;
        Arrays.Reserve(ref encoded, 3L * line.Length);
        message = encoded.AsSpan(0, Encoding.UTF8.GetBytes(line.AsSpan().TrimEnd(), encoded));
        bool isShape = false;
        if (message.IsEmpty)
        {
            return null;
        }

        if (rewriter is not null && !rewriter.Rewrite(ref message, isWanted: false, out isShape))
        {
            (head, above) = (null, TracePart.None);
            return null;
        }

        (string shape, TracePart part) = Known(message, isShape);
        if (part == TracePart.None || (part == TracePart.Indented && above == TracePart.None))
        {
            above = TracePart.None;
            return head = shape;
        }

        above = part;
        if (part != TracePart.Exception || head is null)
        {
            return null;
        }

        (shape, head) = (LogShape.WithTrace(head, StackTraces.TypeIn(line)), null);
        message = [];
        return shape;
    }

    private (string Shape, TracePart Part) Known(ReadOnlySpan<byte> message, bool isShape)
    {
        int length = NumberMask.Copy(message, ref buffer, isShape);
        string masked = Encoding.UTF8.GetString(buffer, 0, length);
        if (!known.TryGetValue(masked, out (string, TracePart) found))
        {
            if (known.Count == MostRemembered)
            {
                known.Clear();
            }

            known[masked] = found = LogMasks.ShapeAndPart(masked, isShape, layout);
        }

        return found;
    }
}
