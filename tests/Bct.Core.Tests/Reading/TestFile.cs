using System.IO.Compression;
using System.Text;
using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

/// <summary>A file that exists for one reading, with the warnings that it gave.</summary>
internal sealed class TestFile(string name, byte[] bytes)
{
    public TestFile(string name, string text)
        : this(name, Encoding.UTF8.GetBytes(text)) { }

    public List<string> Warnings { get; } = [];

    public static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Symbols separated by | and runs by a slash.</summary>
    public static string Spell(Sequence sequence) =>
        string.Join(
            " / ",
            sequence.Runs.Select(run =>
                string.Join(
                    '|',
                    Enumerable.Range(run.Start, run.Length).Select(i => sequence.Alphabet.Texts[sequence.Codes[i]])
                )
            )
        );

    public IReadOnlyList<Sequence> Sequences(ReadOptions options = null) =>
        Read((path, work) => DataFile.ReadSequences(path, options, work));

    public IReadOnlyList<Series> Series(ReadOptions options = null) =>
        Read((path, work) => DataFile.ReadSeries(path, options, work));

    /// <summary>Its sequences, separated by semicolons.</summary>
    public string Spelled(ReadOptions options = null) => string.Join("; ", Sequences(options).Select(Spell));

    public BctException Error(ReadOptions options = null) => Assert.Throws<BctException>(() => Sequences(options));

    private T Read<T>(Func<string, Work, T> read)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("bct-");
        try
        {
            string path = Path.Combine(folder.FullName, name);
            File.WriteAllBytes(path, bytes);
            return read(path, new Work { Warning = Warnings.Add });
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
