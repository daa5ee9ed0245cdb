using System.Collections;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.PowerShell.Views;
using Bct.Storage;
using Bct.Watching;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Watch, "BctSequence", SupportsShouldProcess = true)]
[OutputType(typeof(Alarm))]
public sealed class WatchBctSequence : BctCmdlet
{
    // A crash loses at most the items of so many milliseconds, and a fast stream is not slowed by saving.
    private const int SavingInterval = 5000;

    private Watcher watcher = null!;
    private string? statePath;
    private long nextSaving;

    [Parameter(Mandatory = true, Position = 0)]
    public object Baseline { get; set; } = "";

    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    public object? InputObject { get; set; }

    [Parameter]
    public double Alpha { get; set; } = CheckOptions.DefaultAlpha;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Per { get; set; } = WatchOptions.DefaultPer;

    [Parameter]
    [ValidateRange(1, WatchOptions.LongestWindow)]
    public int Window { get; set; } = AnomalyOptions.DefaultWindow;

    [Parameter]
    public NewSymbolRule? NewSymbol { get; set; }

    [Parameter]
    public SwitchParameter Fixed { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? State { get; set; }

    private static string Accepted =>
        "values, symbols, lines or rows, one at a time, or a series or sequence. Follow a file with Get-Content -Wait";

    private protected override void Begin()
    {
        if (!HasInputObject)
        {
            throw BctException.Argument("NoInput", $"There is no input. Watch-BctSequence takes {Accepted}.");
        }

        TreeModel baseline = GivenModels.Resolve<TreeModel>(this, nameof(Baseline), Baseline, Work);
        if (baseline is ArModel)
        {
            ForbidWithArBaseline(nameof(NewSymbol));
        }

        var options = new WatchOptions
        {
            Alpha = CheckOptions.CheckedAlpha(Alpha),
            Per = Per,
            Window = Window,
            Fixed = Fixed,
            NewSymbol = NewSymbol,
        };
        string? path = State is null ? null : Paths.Resolve(this, State);
        watcher = new Watcher(baseline, options, path is null ? null : WatchState.Load(path), Work);
        if (path is not null && ShouldProcess(path, "Keep the state"))
        {
            watcher.State.Save(path);
            statePath = path;
        }
    }

    private protected override void Process() => Take(Values.Unwrap(InputObject));

    private protected override void Finish()
    {
        (string? path, statePath) = (statePath, null);
        if (path is not null)
        {
            watcher.State.Save(path);
        }
    }

    private protected override void Stopped() => Finish();

    private void Take(object? item)
    {
        // What a program writes to its error stream, and what Select-String finds, are lines too.
        item =
            item is ErrorRecord ? item.ToString()
            : item?.GetType().Name == "MatchInfo" && Records.ColumnsOf(item)("Line", out object? line) ? line
            : item;
        if (item is IEnumerable list and not (string or IDictionary))
        {
            foreach (object? inner in list)
            {
                Work.Cancellation.ThrowIfCancellationRequested();
                Take(Values.Unwrap(inner));
            }

            return;
        }

        Attempt(item, () =>
        {
            switch (item)
            {
                case Series or Sequence:
                    foreach (
                        Alarm alarm in item is Series series ? watcher.TakeAll(series) : watcher.TakeAll((Sequence)item)
                    )
                    {
                        Tell(alarm);
                    }

                    break;
                default:
                    Tell(
                        Values.IsScalar(item) ? watcher.Take(item)
                        : Records.IsRow(item) ? watcher.TakeRow(Records.ColumnsOf(item!))
                        : throw Unsupported(item, Accepted)
                    );
                    break;
            }
        });
    }

    private void Tell(Alarm? alarm)
    {
        if (alarm is not null)
        {
            WriteObject(
                Variants.Of(
                    alarm,
                    alarm.Time is not null ? "Dated"
                        : alarm.Line is not null ? "Log"
                        : null
                )
            );
        }

        if (statePath is not null && (alarm is not null || Environment.TickCount64 >= nextSaving))
        {
            nextSaving = Environment.TickCount64 + SavingInterval;
            watcher.State.Save(statePath);
        }
    }
}
