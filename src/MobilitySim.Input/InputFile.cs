using System.IO.Compression;

namespace MobilitySim.Input;

/// <summary>A file that can be read any number of times, unpacked on the way if it is gzipped.</summary>
internal sealed class InputFile
{
    public const long LargestBytes = 4L << 30;
    private const int LargestPipedBytes = 256 << 20,
        HeadBytes = 64 << 10;

    // Flight logs shrink about tenfold; a file made to exhaust its reader shrinks a thousandfold.
    private const long LargestExpansion = 200,
        AlwaysUnpackedBytes = 64 << 20;

    private readonly Func<Stream> _open;

    private InputFile(string name, Func<Stream> open)
    {
        Name = name;
        _open = open;
        Head = Read(stream =>
        {
            var head = new byte[HeadBytes];
            return head.AsMemory(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        });
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>The first bytes, for telling formats apart.</summary>
    public ReadOnlyMemory<byte> Head { get; }

    /// <param name="path">As the user gave it.</param>
    /// <param name="ifFolder">What to advise if that is a folder.</param>
    public static InputFile At(string path, string ifFolder = "to repeat a run or a part of a log, name its scenario.json")
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                path.Length == 0 ? "''" : path,
                Directory.Exists(path) ? $"is a folder, not a file; {ifFolder}" : "no such file"
            );
        }

        FileStream Open() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);
        return Guarded(path, () =>
        {
            using FileStream stream = Open();
            if (!stream.CanSeek)
            {
                return Of(path, ReadAll(path, stream, LargestPipedBytes));
            }

            return stream.Length > LargestBytes
                ? throw new BadInputException(path, $"is larger than the limit of {LargestBytes >> 20:N0} MB")
                : new InputFile(path, Open).Unpacked(stream.Length);
        });
    }

    public static InputFile Of(string name, byte[] content) => Plain(name, content).Unpacked(content.Length);

    /// <summary>Content that is not unpacked any further.</summary>
    public static InputFile Plain(string name, byte[] content) => new(name, () => new MemoryStream(content));

    /// <summary>How much an archive of this size may unpack to.</summary>
    public static long UnpackLimit(long packedBytes) =>
        Math.Clamp(packedBytes * LargestExpansion, AlwaysUnpackedBytes, LargestBytes);

    public static byte[] ReadAll(string name, Stream stream, int largestBytes)
    {
        var content = new MemoryStream();
        new BoundedStream(stream, largestBytes, name).CopyTo(content);
        return content.ToArray();
    }

    /// <summary>Runs a reader over the content, and turns a failure of the file itself into a message.</summary>
    public T Read<T>(Func<Stream, T> reader) => Guarded(Name, () =>
        {
            using Stream stream = _open();
            return reader(stream);
        });

    public BadInputException Refuse(string cause) => new(Name, cause);

    public BadInputException Refuse(long line, string cause) => new($"{Name}, line {line}", cause);

    private static T Guarded<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (TooManyException tooMany)
        {
            throw new BadInputException(name, tooMany.Message);
        }
        catch (Exception damaged) when (damaged is InvalidDataException or NotSupportedException)
        {
            throw new BadInputException(name, "the compressed data is damaged or cut short");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(name, $"cannot be read: {failure.Message}");
        }
    }

    private InputFile Unpacked(long packedBytes)
    {
        ReadOnlySpan<byte> gzipMark = [0x1F, 0x8B];
        if (!Head.Span.StartsWith(gzipMark))
        {
            return this;
        }

        var unpacked = new InputFile(Name, () =>
            new BoundedStream(new GZipStream(_open(), CompressionMode.Decompress), UnpackLimit(packedBytes), Name)
        );
        return unpacked.Head.Span.StartsWith(gzipMark) ? throw Refuse("is gzipped twice; unpack it once first") : unpacked;
    }
}
