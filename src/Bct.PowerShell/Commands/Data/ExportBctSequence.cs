using Bct.Data;
using Bct.Storage;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "BctSequence", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBctSequence : ExportCmdlet
{
    private readonly List<Sequence> sequences = [];

    private protected override bool TakesGiven => false;

    private protected override string Accepted => "sequences or symbols";

    private protected override void Take(object input) => sequences.Add(Require<Sequence>(input));

    private protected override Action<Stream>? Writer() =>
        sequences.Count == 0 ? null : stream => SequenceExport.Write(sequences, Path, stream, Work);
}
