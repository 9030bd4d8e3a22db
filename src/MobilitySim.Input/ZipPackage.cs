using System.IO.Compression;

namespace MobilitySim.Input;

/// <summary>A zip file, such as a KMZ or a workbook, with content of bounded size. Nothing is extracted to disk.</summary>
internal sealed class ZipPackage
{
    private const int LargestPackedBytes = 256 << 20,
        LargestUnpackedBytes = 1 << 30;

    private readonly InputFile _file;

    public ZipPackage(InputFile file)
    {
        _file = file;
        Bytes = file.Read(stream => InputFile.ReadAll(file.Name, stream, LargestPackedBytes));
        long limit = Math.Min(LargestUnpackedBytes, InputFile.UnpackLimit(Bytes.Length));

        // An entry never unpacks to more than the length that it declares.
        Names = WithArchive(archive =>
            archive.Entries.Sum(entry => Math.Abs((double)entry.Length)) <= limit
                ? archive.Entries.Select(entry => entry.FullName).ToArray()
                : throw file.Refuse($"unpacks to more than {limit >> 20:N0} MB, the limit for such a file")
        );
    }

    public byte[] Bytes { get; }

    public IReadOnlyList<string> Names { get; }

    public static bool IsZip(InputFile file) => file.Head.Span.StartsWith("PK\u0003\u0004"u8);

    public InputFile Entry(string name) =>
        WithArchive(archive =>
        {
            using Stream entry = archive.Entries.First(candidate => candidate.FullName == name).Open();
            return InputFile.Plain($"{_file.Name}: {name}", InputFile.ReadAll(_file.Name, entry, LargestUnpackedBytes));
        });

    private T WithArchive<T>(Func<ZipArchive, T> use) =>
        _file.Read(_ =>
        {
            using var archive = new ZipArchive(new MemoryStream(Bytes));
            return use(archive);
        });
}
