using Bct.Data;
using Bct.Plots;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "BctPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBctPlot : PictureCmdlet
{
    private readonly List<object> results = [];

    private protected override string Accepted => "the results of other Bct cmdlets";

    private protected override void Begin()
    {
        base.Begin();
        if (System.IO.Path.GetExtension(Path).ToLowerInvariant() is ".png" or ".jpg" or ".jpeg" or ".gif" or ".pdf")
        {
            throw BctException.Argument(
                "UnsupportedFormat",
                "Pictures are written as SVG. Name a .svg file, which any browser opens."
            );
        }
    }

    private protected override void Take(object input)
    {
        if (input is Sequence or Series)
        {
            results.Add(TreeModelOf(input, Options));
            return;
        }

        ForbidChanging("result", ModelParameters.Fixed);
        results.Add(input);
    }

    private protected override Action<Stream>? Writer() =>
        results.Count == 0 ? null : stream => Plot.Write(results, stream, Work);
}
