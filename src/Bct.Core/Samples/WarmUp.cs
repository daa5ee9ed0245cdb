using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Tries;

namespace Bct.Samples;

/// <summary>
/// Most of a first call goes to compiling its code. A spare core can do that beforehand, by the same work on a few
/// symbols.
/// </summary>
internal static class WarmUp
{
    // The import has code of its own to compile, which a second compiler would slow.
    private const int ImportMilliseconds = 50;

    // The least depth at which the counts of four symbols are laid out as those of long data are.
    private const int Depth = 8;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
        }
    }

    private static void Run()
    {
        Thread.Sleep(ImportMilliseconds);
        var work = new Work { Warning = _ => { } };
        using var stream = new MemoryStream("acgtacgttgcaacgtacgttgcaacgtacgttgcaacgtacgttgca\n"u8.ToArray());
        Sequence sequence = SourceFile.Read("warm-up", stream, work, source =>
            DataFile.ReadSequences(source, new ReadOptions(), work)
        )[0];
        var model = Model.Fit(sequence, new ModelOptions { Depth = Depth }, work, BuildPath.Complete);
        _ = model.GetMapTrees(1, work).First();
    }
}
