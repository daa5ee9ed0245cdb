namespace Bct;

/// <summary>How far a long call has come: what it is doing, and the share done, from 0 to 1.</summary>
public readonly record struct WorkProgress(string Activity, double Fraction);

/// <summary>
/// A caller's line to a long call: it can stop the call, and hears of progress, warnings and details.
/// </summary>
public sealed class Work
{
    private Work? whole;

    // Threads may overwrite each other here, which at worst shows a bar out of step.
    private WorkProgress? last;

    public static Work None { get; } = new();

    public CancellationToken Cancellation { get; init; }

    /// <summary>Called from any thread.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Called on the caller's thread only.</summary>
    public Action<string>? Warning { get; init; }

    /// <summary>What was detected or chosen. Called on the caller's thread only.</summary>
    public Action<string>? Detail { get; init; }

    /// <summary>
    /// The line for one step of a larger job. It has no warnings or details, and its reports repeat the job's last.
    /// </summary>
    internal Work Quiet =>
        new()
        {
            Cancellation = Cancellation,
            Progress = Progress,
            whole = whole ?? this,
        };

    internal Work WarningTo(Action<string> warning) =>
        new()
        {
            Cancellation = Cancellation,
            Progress = Progress,
            Warning = warning,
            Detail = Detail,
        };

    /// <summary>Stops if asked to, and reports progress. Loops call it every few milliseconds.</summary>
    internal void Report(string activity, double done, double total)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(
            whole?.last ?? (last = new WorkProgress(activity, total > 0 ? Math.Clamp(done / total, 0, 1) : 0)).Value
        );
    }

    internal void Warn(string message) => Warning?.Invoke(message);

    internal void Note(string message) => Detail?.Invoke(message);
}
