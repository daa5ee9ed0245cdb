using System.Buffers.Binary;
using System.Security.Cryptography;
using Bct.Inference;

namespace Bct.Storage;

/// <summary>
/// Saved models: a mark, a format version, a length, the content and a checksum. See docs/model-format.md.
/// </summary>
public static class ModelFile
{
    /// <summary>The version written. Every earlier one must stay readable.</summary>
    internal const int Version = 3;

    private const int VersionAt = 8;
    private const int LengthAt = VersionAt + sizeof(int);
    private const int HeaderLength = LengthAt + sizeof(long);

    // A file that has this much of the mark is a model, if perhaps a damaged one.
    private const int NameLength = 4;
    private const int MemoryPerByte = 20;

    // The high byte and the line endings show a transfer that took the file for text.
    private static ReadOnlySpan<byte> Mark =>
        [0x89, (byte)'B', (byte)'C', (byte)'T', (byte)'\r', (byte)'\n', 0x1A, (byte)'\n'];

    /// <summary>Writes the file whole or not at all.</summary>
    public static void Save(TreeModel model, string path, Work? work = null) =>
        AtomicFile.Write(path, replace: true, stream => Write(model, stream, work ?? Work.None));

    public static TreeModel Load(string path, Work? work = null)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        return (TreeModel)Read(Path.GetFileName(path), file, ModelCodec.Read, work ?? Work.None);
    }

    internal static void Write(TreeModel model, Stream stream, Work work) =>
        Write(stream, writer => ModelCodec.Write(writer, model, work));

    internal static void Write(Stream stream, Action<PackWriter> content)
    {
        var writer = new PackWriter();
        content(writer);
        Seal(writer.Written, stream);
    }

    internal static void Seal(ReadOnlySpan<byte> content, Stream stream, int version = Version)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        Mark.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[VersionAt..], version);
        BinaryPrimitives.WriteInt64LittleEndian(header[LengthAt..], content.Length);
        stream.Write(header);
        stream.Write(content);
        stream.Write(SHA256.HashData(content));
    }

    internal static object Read(string name, Stream stream, Func<PackReader, Work, object> content, Work work)
    {
        BctException Fault(string id, string problem, Exception? inner = null) =>
            BctException.BadData(id, $"{PlainText.Quote(name)} {problem}", inner);
        const string Again = "Restore it, or fit and export the model again.";

        Span<byte> header = stackalloc byte[HeaderLength];
        int read = stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        if (read < NameLength || !header.StartsWith(Mark[..NameLength]))
        {
            throw Fault(
                "NotAModel",
                $"is {(read == 0 ? "empty, " : "")}not a saved model. Models are written by Export-BctModel; "
                    + "to fit data, use New-BctModel."
            );
        }

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(header[VersionAt..]);
        long length = BinaryPrimitives.ReadInt64LittleEndian(header[LengthAt..]);
        if (read == HeaderLength && header.StartsWith(Mark) && version > Version)
        {
            throw Fault(
                "NewerFormat",
                $"has format version {version}, from a newer Bct; this one reads up to version {Version}. "
                    + "Update the module."
            );
        }

        if (
            read < HeaderLength
            || !header.StartsWith(Mark)
            || version == 0
            || length < 0
            || length > Array.MaxLength
            || length != stream.Length - HeaderLength - SHA256.HashSizeInBytes
        )
        {
            throw Fault("DamagedModel", $"is truncated or corrupt: its length is not what its header says. {Again}");
        }

        Limits.RequireMemory(
            MemoryPerByte * length,
            $"Loading {PlainText.Quote(name)}",
            "Load it on a larger machine."
        );
        byte[] bytes = new byte[length];
        byte[] checksum = new byte[SHA256.HashSizeInBytes];
        stream.ReadExactly(bytes);
        stream.ReadExactly(checksum);
        try
        {
            PackReader.Require(SHA256.HashData(bytes).AsSpan().SequenceEqual(checksum), "its checksum does not match");
            var reader = new PackReader(bytes, (int)version);
            object result = content(reader, work);
            PackReader.Require(reader.Left == 0, "bytes are left over");
            return result;
        }
        catch (Exception error)
            when (error is InvalidDataException or BctException { Id: not ("NotEnoughMemory" or "NewerFormat") })
        {
            throw Fault("DamagedModel", $"is corrupt: {error.Message.TrimEnd('.')}. {Again}", error);
        }
    }
}
