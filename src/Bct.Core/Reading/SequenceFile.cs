using Bct.Data;

namespace Bct.Reading;

/// <summary>Reads the sequences in a file.</summary>
public static class SequenceFile
{
    public static IEnumerable<Sequence> Read(string path, Work? work = null)
    {
        work?.Cancellation.ThrowIfCancellationRequested();
        var builder = new SequenceBuilder();
        foreach (string line in File.ReadLines(path).Where(line => !line.StartsWith('>')))
        {
            builder.AddCharacters(line);
        }

        return [builder.Build(Path.GetFileName(path))];
    }
}
