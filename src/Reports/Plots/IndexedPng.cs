using System.Buffers.Binary;
using System.IO.Compression;
using SkiaSharp;

namespace PopVerify.Reports;

/// <summary>Writes pictures of a few inks on white as PNG with a palette, which Skia cannot do.</summary>
/// <remarks>Plots are most of a report's size, and with a palette they take less than half the bytes.</remarks>
internal sealed class IndexedPng(IEnumerable<SKColor> inks)
{
    // The blends of each ink with white, for smooth edges. A palette has room for 17 inks of this many shades.
    private const int Shades = 15;

    private static readonly uint[] CrcOfByte = CrcTable();

    private readonly SKColor[] palette = Palette(inks);

    /// <summary>Gives each pixel the nearest colour of the palette. Several threads may call it at once.</summary>
    /// <param name="pixels">Opaque pixels as 0xAARRGGBB, row by row.</param>
    /// <param name="width">The length of a row.</param>
    public byte[] Encode(ReadOnlySpan<uint> pixels, int width)
    {
        var height = pixels.Length / width;
        var header = new byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);

        // The bit depth, and the colour type that means "indexed".
        (header[8], header[9]) = (8, 3);
        var colours = new byte[3 * palette.Length];
        for (var i = 0; i < palette.Length; i++)
        {
            (colours[3 * i], colours[3 * i + 1], colours[3 * i + 2]) = (palette[i].Red, palette[i].Green, palette[i].Blue);
        }

        using var rows = new MemoryStream();
        using (var compressor = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            compressor.Write(Rows(pixels, width, height));
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR"u8, header), .. Chunk("PLTE"u8, colours), .. Chunk("IDAT"u8, rows.ToArray()), .. Chunk("IEND"u8, []),
        ];
    }

    // Each row begins with a zero, which says that it is not filtered. White is colour 0, so it needs no writing either.
    private byte[] Rows(ReadOnlySpan<uint> pixels, int width, int height)
    {
        const uint White = 0xFFFFFFFF;
        var (rows, known) = (new byte[(width + 1) * height], new Dictionary<int, int>());
        for (var i = 0; i < pixels.Length; i++)
        {
            if (pixels[i] != White)
            {
                if (!known.TryGetValue((int)pixels[i], out var colour))
                {
                    known[(int)pixels[i]] = colour = Nearest(pixels[i]);
                }

                rows[i + i / width + 1] = (byte)colour;
            }
        }

        return rows;
    }

    private int Nearest(SKColor pixel)
    {
        var (nearest, least) = (0, int.MaxValue);
        for (var i = 0; i < palette.Length; i++)
        {
            var (red, green, blue) = (palette[i].Red - pixel.Red, palette[i].Green - pixel.Green, palette[i].Blue - pixel.Blue);
            var distance = red * red + green * green + blue * blue;
            (nearest, least) = distance < least ? (i, distance) : (nearest, least);
        }

        return nearest;
    }

    private static SKColor[] Palette(IEnumerable<SKColor> inks)
    {
        List<SKColor> palette = [SKColors.White];
        foreach (var ink in inks)
        {
            for (var shade = 1; shade <= Shades; shade++)
            {
                byte Blend(byte full) => (byte)(byte.MaxValue - (byte.MaxValue - full) * shade / Shades);
                palette.Add(new(Blend(ink.Red), Blend(ink.Green), Blend(ink.Blue)));
            }
        }

        return [.. palette];
    }

    // A chunk is the length of its data, its type, the data, and the CRC-32 of the type and the data.
    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] chunk = [0, 0, 0, 0, .. type, .. data, 0, 0, 0, 0];
        var crc = uint.MaxValue;
        for (var i = 4; i < chunk.Length - 4; i++)
        {
            crc = CrcOfByte[(byte)crc ^ chunk[i]] ^ (crc >> 8);
        }

        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(chunk.Length - 4), ~crc);
        return chunk;
    }

    private static uint[] CrcTable()
    {
        const uint Polynomial = 0xEDB88320;
        var table = new uint[256];
        for (var value = 0u; value < table.Length; value++)
        {
            table[value] = value;
            for (var bit = 0; bit < 8; bit++)
            {
                table[value] = (table[value] >> 1) ^ (table[value] % 2 * Polynomial);
            }
        }

        return table;
    }
}
