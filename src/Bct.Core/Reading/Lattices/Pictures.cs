using System.Buffers.Binary;
using System.Collections;
using System.IO.Hashing;
using StbImageSharp;

namespace Bct.Reading;

/// <summary>The pixels of PBM, PGM and PNG pictures.</summary>
internal static class Pictures
{
    private const long MostPixels = 200_000_000;
    private const int MemoryPerByte = 3;
    private const int BytesPerPixel = 32;

    // A PNG is a signature and chunks, from IHDR to IEND. A chunk has its length, its type, its data and a CRC.
    private const int SignatureLength = 8;
    private const int ChunkField = 4;
    private const int ChunkFrame = 3 * ChunkField;
    private const int IhdrLength = 13;
    private const int ShortestPng = SignatureLength + IhdrLength + (2 * ChunkFrame);

    // Where the fields of IHDR stand in the file.
    private const int WidthAt = 16;
    private const int HeightAt = 20;
    private const int BitDepthAt = 24;

    // The digit after Netpbm's P.
    private const char PlainPbm = '1';
    private const char PlainPgm = '2';
    private const char RawPbm = '4';
    private const char RawPgm = '5';

    /// <summary>Rows, columns and the values; null if the file is no picture.</summary>
    /// <param name="brightness">Whether colours are wanted as numbers, to be discretised.</param>
    public static (int[], IList)? Read(SourceFile source, bool brightness) =>
        IsPng(source) ? ReadPng(source, source.Load(source.Bytes(), MemoryPerByte).ToArray(), brightness)
        : IsNetpbm(source) ? ReadNetpbm(source, source.Load(source.Bytes(), MemoryPerByte).ToArray())
        : null;

    /// <summary>A text could start with the symbol P1, so a PBM or PGM is sure only with its extension.</summary>
    public static bool IsSurelyOne(SourceFile source) =>
        IsPng(source) || (IsNetpbm(source) && HasNetpbmExtension(source));

    private static bool IsPng(SourceFile source) => source.Head is [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    private static bool HasNetpbmExtension(SourceFile source) => source.Extension is ".pbm" or ".pgm" or ".pnm";

    private static bool IsNetpbm(SourceFile source) =>
        source.Head is [(byte)'P', var kind, var next, ..]
        && (char)kind is PlainPbm or PlainPgm or RawPbm or RawPgm
        && (next is (byte)'\n' or (byte)'\r' || HasNetpbmExtension(source));

    private static BctException Damaged(SourceFile source, Exception? inner = null) =>
        source.Fault("DamagedFile", "is a picture that is damaged or truncated. Get a whole copy.", inner);

    private static int Pixels(SourceFile source, long rows, long columns)
    {
        if (rows < 1 || columns < 1)
        {
            throw Damaged(source);
        }

        const string WayOut = "Crop or shrink it.";
        Limits.RequireMemory(
            BytesPerPixel * Math.Min(rows * columns, MostPixels),
            $"A picture of {rows:N0} by {columns:N0}",
            WayOut
        );
        return rows * columns <= MostPixels
            ? (int)(rows * columns)
            : throw BctException.Limit(
                "FileTooLarge",
                $"{PlainText.Quote(source.Name)} has over {MostPixels:N0} pixels. {WayOut}"
            );
    }

    /// <summary>
    /// Whether each chunk up to the last, IEND, is there and matches its checksum. The decoder looks at none.
    /// </summary>
    private static bool HasWholeChunks(ReadOnlySpan<byte> rest)
    {
        while (rest.Length >= ChunkFrame && BinaryPrimitives.ReadUInt32BigEndian(rest) <= rest.Length - ChunkFrame)
        {
            int length = BinaryPrimitives.ReadInt32BigEndian(rest);
            ReadOnlySpan<byte> typeAndData = rest.Slice(ChunkField, ChunkField + length);
            if (
                Crc32.HashToUInt32(typeAndData)
                != BinaryPrimitives.ReadUInt32BigEndian(rest[(ChunkField + typeAndData.Length)..])
            )
            {
                return false;
            }

            if (typeAndData.StartsWith("IEND"u8))
            {
                return true;
            }

            rest = rest[(ChunkFrame + length)..];
        }

        return false;
    }

    /// <summary>Grey is its level and a colour its #rrggbb; a fully transparent pixel is missing.</summary>
    private static (int[], IList) ReadPng(SourceFile source, byte[] bytes, bool brightness)
    {
        if (bytes.Length < ShortestPng || !HasWholeChunks(bytes.AsSpan(SignatureLength)))
        {
            throw Damaged(source);
        }

        Pixels(
            source,
            BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(HeightAt)),
            BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(WidthAt))
        );
        if (bytes[BitDepthAt] == 16)
        {
            throw source.Fault(
                "UnsupportedFormat",
                "has 16 bits a sample, which would be cut to 8. Save it with 8, or as PGM."
            );
        }

        ImageResult image;
        try
        {
            image = ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlueAlpha);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Damaged(source, error);
        }

        uint[] pixels =
        [
            .. Enumerable
                .Range(0, image.Width * image.Height)
                .Select(i => BinaryPrimitives.ReadUInt32BigEndian(image.Data.AsSpan(4 * i))),
        ];
        uint[] colours = [.. pixels.Distinct()];
        bool grey = colours.Select(Rgba.Of).All(colour => colour.IsClear || colour.IsGrey);
        var symbols = colours.ToDictionary(
            pixel => pixel,
            object? (pixel) =>
                Rgba.Of(pixel) switch
                {
                    { IsClear: true } => null,
                    var colour when grey => (int)colour.Red,
                    var colour when brightness => colour.Luma,
                    var colour => $"#{colour.Red:x2}{colour.Green:x2}{colour.Blue:x2}",
                }
        );
        return ([image.Height, image.Width], Array.ConvertAll(pixels, pixel => symbols[pixel]));
    }

    private static (int[], IList) ReadNetpbm(SourceFile source, byte[] bytes)
    {
        int at = 2;
        int Number(int digits = 9)
        {
            for (
                bool comment = false;
                at < bytes.Length && (comment || bytes[at] == '#' || char.IsWhiteSpace((char)bytes[at]));
                at++
            )
            {
                comment = bytes[at] == '#' || (comment && bytes[at] is not ((byte)'\n' or (byte)'\r'));
            }

            int start = at;
            int value = 0;
            for (; at < bytes.Length && at - start < digits && char.IsAsciiDigit((char)bytes[at]); at++)
            {
                value = (10 * value) + bytes[at] - '0';
            }

            return at > start ? value : throw Damaged(source);
        }

        char kind = (char)bytes[1];
        int columns = Number();
        int rows = Number();
        int most = kind is PlainPbm or RawPbm ? 1 : Number();
        int count = Pixels(source, rows, columns);
        int rowBytes =
            kind == RawPbm ? (columns + 7) / 8
            : most > byte.MaxValue ? 2 * columns
            : columns;
        int first = at + 1;
        if (bytes.Length - first < (kind is RawPbm or RawPgm ? (long)rows * rowBytes : count))
        {
            throw Damaged(source);
        }

        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = kind switch
            {
                PlainPbm => Number(digits: 1),
                PlainPgm => Number(),
                RawPbm => (bytes[first + (i / columns * rowBytes) + (i % columns / 8)] >> (7 - (i % columns % 8))) & 1,
                _ => most > byte.MaxValue
                    ? BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(first + (2 * i)))
                    : bytes[first + i],
            };
        }

        return values.Max() <= most ? ([rows, columns], values) : throw Damaged(source);
    }

    private readonly record struct Rgba(byte Red, byte Green, byte Blue, byte Alpha)
    {
        public bool IsClear => Alpha == 0;

        public bool IsGrey => Red == Green && Red == Blue;

        /// <summary>By the weights of ITU-R BT.601.</summary>
        public double Luma => (0.299 * Red) + (0.587 * Green) + (0.114 * Blue);

        public static Rgba Of(uint pixel) =>
            new((byte)(pixel >> 24), (byte)(pixel >> 16), (byte)(pixel >> 8), (byte)pixel);
    }
}
