using System.Runtime.ExceptionServices;

namespace Bct;

/// <summary>Spreads work over the cores. The caller's thread takes part, and a failure surfaces as itself.</summary>
internal static class Cores
{
    public static void For(int count, Action<int> body)
    {
        if (count == 1)
        {
            body(0);
        }
        else if (count > 1)
        {
            Spread(count, body);
        }
    }

    /// <summary>Runs the body on pieces of [start, end), each <paramref name="size"/> long but the last.</summary>
    public static void ForRanges(int start, int end, int size, Action<int, int> body)
    {
        if (end - start > size)
        {
            SpreadRanges(start, end, size, body);
        }
        else if (end > start)
        {
            body(start, end);
        }
    }

    /// <summary>Runs the first on the caller's thread and the second beside it. Neither outlives the call.</summary>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        Task<TSecond> beside = Task.Run(second);
        try
        {
            return (first(), beside.GetAwaiter().GetResult());
        }
        finally
        {
            Task.WaitAny(beside);
        }
    }

    private static void Spread(int count, Action<int> body)
    {
        // One item at a time from a shared counter: the caller stays busy, and so reports progress, to the end.
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Drain()
        {
            try
            {
                for (int item; failure is null && (item = Interlocked.Increment(ref next)) < count; )
                {
                    body(item);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var helpers = new Task[Math.Max(0, Math.Min(count, Environment.ProcessorCount) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Drain);
        }

        Drain();
        Task.WaitAll(helpers);
        failure?.Throw();
    }

    private static void SpreadRanges(int start, int end, int size, Action<int, int> body) =>
        Spread((int)(((long)end - start + size - 1) / size), piece =>
        {
            int from = start + (piece * size);
            body(from, from + Math.Min(size, end - from));
        });
}
