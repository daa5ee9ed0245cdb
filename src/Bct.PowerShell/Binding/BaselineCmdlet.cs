using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that can set data against a baseline.</summary>
public abstract partial class BaselineCmdlet : ModelCmdlet
{
    private protected override string Accepted =>
        "the data to check (a file, a sequence, a series, symbols or numbers); a fitted model goes in -Baseline";

    private protected override bool NeedsData => true;

    private protected override void Begin()
    {
        base.Begin();
        LoadBaseline();
        if (Standard is ArModel)
        {
            ForbidWithArBaseline(nameof(NewSymbol), "ByCase");
        }
    }

    private protected Sequence SequenceOf(object input) =>
        Standard is Model baseline ? SymbolsFor(baseline, input) : Require<Sequence>(input);
}
