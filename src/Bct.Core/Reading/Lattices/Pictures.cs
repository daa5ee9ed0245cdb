using System.Buffers.Binary;
using System.Collections;
using System.Globalization;
using System.IO.Hashing;
using StbImageSharp;

namespace Bct.Reading;

/// <summary>The pixels of PBM, PGM and PNG pictures.</summary>
internal static class Pictures
{
    private const long MostPixels = 200_000_000;

    /// <summary>Rows, columns and the values; null if the file is no picture.</summary>
    /// <param name="brightness">Whether colours are wanted as numbers, to be discretised.</param>
    public static (int[], IList)? Read(SourceFile source, bool brightness) =>
        IsPng(source) ? ReadPng(source, source.Load(source.Bytes(), 3).ToArray(), brightness)
        : IsNetpbm(source) ? ReadNetpbm(source, source.Load(source.Bytes(), 3).ToArray())
        : null;

    /// <summary>A text could start with the symbol P1, so a PBM or PGM is sure only with its extension.</summary>
    public static bool IsSurelyOne(SourceFile source) =>
        IsPng(source) || (IsNetpbm(source) && HasNetpbmExtension(source));

    private static bool IsPng(SourceFile source) => source.Head is [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    private static bool HasNetpbmExtension(SourceFile source) => source.Extension is ".pbm" or ".pgm" or ".pnm";

    private static bool IsNetpbm(SourceFile source) =>
        source.Head is [(byte)'P', (byte)'1' or (byte)'2' or (byte)'4' or (byte)'5', var next, ..]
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
            32 * Math.Min(rows * columns, MostPixels),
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
        const int Frame = 12;
        while (rest.Length >= Frame && BinaryPrimitives.ReadUInt32BigEndian(rest) <= rest.Length - Frame)
        {
            int length = BinaryPrimitives.ReadInt32BigEndian(rest);
            ReadOnlySpan<byte> typeAndData = rest.Slice(4, 4 + length);
            if (Crc32.HashToUInt32(typeAndData) != BinaryPrimitives.ReadUInt32BigEndian(rest[(8 + length)..]))
            {
                return false;
            }

            if (typeAndData.StartsWith("IEND"u8))
            {
                return true;
            }

            rest = rest[(Frame + length)..];
        }

        return false;
    }

    /// <summary>Grey is its level and a colour its #rrggbb; a fully transparent pixel is missing.</summary>
    private static (int[], IList) ReadPng(SourceFile source, byte[] bytes, bool brightness)
    {
        if (bytes.Length < 45 || !HasWholeChunks(bytes.AsSpan(8)))
        {
            throw Damaged(source);
        }

        Pixels(
            source,
            BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(20)),
            BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(16))
        );
        if (bytes[24] == 16)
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
        var colours = pixels
            .Distinct()
            .ToDictionary(
                pixel => pixel,
                pixel => (Red: pixel >> 24, Green: (pixel >> 16) & 255, Blue: (pixel >> 8) & 255)
            );
        bool grey = colours.All(colour =>
            (colour.Key & 255) == 0 || (colour.Value.Red == colour.Value.Green && colour.Value.Red == colour.Value.Blue)
        );
        var symbols = colours.ToDictionary(
            colour => colour.Key,
            object? (colour) =>
                (colour.Key & 255) == 0 ? null
                : grey ? (int)colour.Value.Red
                : brightness ? (0.299 * colour.Value.Red) + (0.587 * colour.Value.Green) + (0.114 * colour.Value.Blue)
                : "#" + (colour.Key >> 8).ToString("x6", CultureInfo.InvariantCulture)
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
        int most = kind is '1' or '4' ? 1 : Number();
        int count = Pixels(source, rows, columns);
        int rowBytes =
            kind == '4' ? (columns + 7) / 8
            : most > 255 ? 2 * columns
            : columns;
        int first = at + 1;
        if (bytes.Length - first < (kind is '4' or '5' ? (long)rows * rowBytes : count))
        {
            throw Damaged(source);
        }

        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = kind switch
            {
                '1' => Number(digits: 1),
                '2' => Number(),
                '4' => (bytes[first + (i / columns * rowBytes) + (i % columns / 8)] >> (7 - (i % columns % 8))) & 1,
                _ => most > 255
                    ? BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(first + (2 * i)))
                    : bytes[first + i],
            };
        }

        return values.Max() <= most ? ([rows, columns], values) : throw Damaged(source);
    }
}
