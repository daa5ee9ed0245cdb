namespace Bct.PowerShell.Binding;

/// <summary>
/// Shows the core's progress once work has lasted half a second. Only the pipeline's thread may write progress,
/// so reports from other threads are dropped; that thread always does a share of the work.
/// </summary>
internal sealed class ProgressBar(PSCmdlet cmdlet) : IProgress<WorkProgress>
{
    private const int FirstAfterMilliseconds = 500;
    private const int EveryMilliseconds = 200;

    private readonly int thread = Environment.CurrentManagedThreadId;
    private long due = Environment.TickCount64 + FirstAfterMilliseconds;
    private ProgressRecord? record;

    public void Report(WorkProgress value)
    {
        if (Environment.CurrentManagedThreadId != thread || Environment.TickCount64 < due)
        {
            return;
        }

        due = Environment.TickCount64 + EveryMilliseconds;
        record = new ProgressRecord(
            GetHashCode() & int.MaxValue,
            cmdlet.MyInvocation.MyCommand.Name,
            PlainText.Visible(value.Activity)
        )
        {
            PercentComplete = (int)(100 * value.Fraction),
        };
        cmdlet.WriteProgress(record);
    }

    public void Close()
    {
        if (record is not null)
        {
            cmdlet.WriteProgress(
                new ProgressRecord(record.ActivityId, record.Activity, "Done")
                {
                    RecordType = ProgressRecordType.Completed,
                }
            );
        }
    }
}
