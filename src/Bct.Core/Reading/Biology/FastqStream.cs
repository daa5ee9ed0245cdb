using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>FASTQ. A line of qualities may start with @ or +, so only their number says where a record ends.</summary>
internal sealed class FastqStream(SourceFile source) : FastaStream(source)
{
    private Part part;
    private long unscored;

    private enum Part
    {
        Title,
        Bases,
        Qualities,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Take(ReadOnlySpan<byte> line)
    {
        switch (part)
        {
            case Part.Title when line is [(byte)'@', .. var title]:
                WriteTitle(NextWord(ref title));
                part = Part.Bases;
                break;
            case Part.Title when line is [] or [(byte)'#', ..]:
                break;
            case Part.Title:
                throw Malformed(DataFormat.Fastq, "a record should start here, with @");
            case Part.Bases when line is [(byte)'+', ..]:
                part = unscored > 0 ? Part.Qualities : Part.Title;
                break;
            case Part.Bases when line is [(byte)'@' or (byte)'>', ..]:
                throw Malformed(DataFormat.Fastq, "the record before has no qualities");
            case Part.Bases:
                Emit(line);
                unscored += line.Length;
                break;
            default:
                unscored -= line.Length;
                part = unscored == 0 ? Part.Title : part;
                if (unscored < 0)
                {
                    throw Unequal();
                }

                break;
        }
    }

    protected override void Finish()
    {
        if (part != Part.Title)
        {
            throw Unequal();
        }
    }

    private BctException Unequal() => Malformed(DataFormat.Fastq, "a record does not have one quality for each base");
}
