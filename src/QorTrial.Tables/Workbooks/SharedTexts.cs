using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using QorTrial.Application.Tables;

namespace QorTrial.Tables.Workbooks;

/// <summary>
/// The texts that an xlsx workbook's cells refer to by number. They are read as far as they are asked for. The first
/// few megabytes stay in memory and the rest wait in temporary files, so that memory does not grow with the workbook.
/// </summary>
/// <param name="xml">Null if the workbook has none.</param>
internal sealed class SharedTexts(PartReader? xml) : IDisposable
{
    private const int MostBytesInMemory = 16 << 20;

    /// <summary>About what a string and the reference to it take beside its characters.</summary>
    private const int BytesPerText = 32;

    private const int ReadAhead = 1024;

    private readonly List<string> first = [];
    private Overflow? rest;
    private long bytes;
    private int count;

    public string this[int number]
    {
        get
        {
            if (number >= count)
            {
                ReadUpTo((long)number + ReadAhead);
            }

            return number >= count ? throw new InvalidDataException("A cell refers to a text that is not there.")
                : number < first.Count ? first[number]
                : rest!.Read(number - first.Count);
        }
    }

    public void Dispose()
    {
        xml?.Dispose();
        rest?.Dispose();
    }

    private void ReadUpTo(long wanted)
    {
        while (count < wanted && xml is not null && xml.NextElement(within: -1))
        {
            if (xml.Name != "si")
            {
                continue;
            }

            var text = xml.RichText();
            (count, bytes) = (count + 1, bytes + BytesPerText + (text.Length * sizeof(char)));
            if (bytes <= MostBytesInMemory)
            {
                first.Add(text);
            }
            else
            {
                (rest ??= new()).Add(text);
            }
        }

        rest?.Flush();
    }

    /// <summary>One file holds the characters, and the other the position at which each text starts and ends.</summary>
    private sealed class Overflow : IDisposable
    {
        private readonly FileStream characters = Spool.Create();
        private readonly FileStream bounds = Spool.Create();
        private readonly SafeFileHandle charactersHandle;
        private readonly SafeFileHandle boundsHandle;

        public Overflow()
        {
            (charactersHandle, boundsHandle) = (characters.SafeFileHandle, bounds.SafeFileHandle);
            Add("");
        }

        public void Add(string text)
        {
            characters.Write(MemoryMarshal.AsBytes(text.AsSpan()));
            bounds.Write(MemoryMarshal.AsBytes([characters.Position]));
        }

        public void Flush()
        {
            characters.Flush();
            bounds.Flush();
        }

        public string Read(int number)
        {
            Span<long> ends = [0, 0];
            RandomAccess.Read(boundsHandle, MemoryMarshal.AsBytes(ends), (long)number * sizeof(long));
            return string.Create((int)(ends[1] - ends[0]) / sizeof(char), ends[0], (text, start) =>
                RandomAccess.Read(charactersHandle, MemoryMarshal.AsBytes(text), start)
            );
        }

        public void Dispose()
        {
            characters.Dispose();
            bounds.Dispose();
        }
    }
}
