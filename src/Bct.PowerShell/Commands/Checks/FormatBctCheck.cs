using Bct.Display;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Format, "BctCheck")]
[OutputType(typeof(string))]
public sealed class FormatBctCheck : BctCmdlet
{
    private readonly List<CheckEntry> entries = [];

    [Parameter(ValueFromPipeline = true)]
    public object?[]? InputObject { get; set; }

    [Parameter(Position = 0)]
    public CheckNotation As { get; set; }

    /// <summary>A summary that lacks a failed check would look like a pass.</summary>
    private protected override void Fail(ErrorRecord record, bool stops) => base.Fail(record, stops: true);

    private protected override void Process()
    {
        foreach (object? input in (InputObject ?? []).Select(Values.Unwrap))
        {
            Attempt(input, () => Take(input));
        }
    }

    private protected override void Finish()
    {
        if (CheckText.Of(entries, As) is { Length: > 0 } text)
        {
            WriteObject(text);
        }
    }

    private void Take(object? input)
    {
        CheckEntry entry = CheckEntries.Of(input)
            ?? throw Unsupported(
                input,
                "the results of Test-BctSequence -Detailed, Find-BctAnomaly, Watch-BctSequence and Find-BctChangePoint"
            );

        // With 2>&1, an input that Test-BctSequence could not read comes as a result and as an error.
        bool isRepeat =
            input is ErrorRecord
            && entries is [.., { IsError: true } last]
            && last.Reasons.SequenceEqual(entry.Reasons);
        if (!isRepeat)
        {
            entries.Add(entry);
        }
    }
}
