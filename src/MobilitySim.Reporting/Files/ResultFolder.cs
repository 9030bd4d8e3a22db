using System.Text;
using MobilitySim.Input;

namespace MobilitySim.Reporting.Files;

/// <summary>The folder that one command's results go to.</summary>
internal class ResultFolder(string location)
{
    public const string DefaultParent = "results";

    public string Location => location;

    /// <summary>Makes the folder. If one of the files is there, it is removed by force, or the folder is refused.</summary>
    public void Clear(IEnumerable<string> fileNames, bool force) => Writing(location, () =>
        {
            Directory.CreateDirectory(location);
            foreach (string earlier in fileNames.Where(name => File.Exists(PathOf(name))))
            {
                File.Delete(force ? PathOf(earlier) : throw AlreadyHolds(earlier));
            }

            return true;
        });

    /// <summary>Writes, and reports a file-size limit as the I/O failure that it is.</summary>
    public static void Write(Stream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
        }
        catch (ArgumentOutOfRangeException failure)
        {
            throw new IOException($"The file has reached the largest size allowed: '{(file as FileStream)?.Name}'", failure);
        }
    }

    public string PathOf(string fileName) => Path.Combine(location, fileName);

    /// <summary>An unbuffered stream at the start of the file, which others may read as it grows.</summary>
    public virtual Stream Open(string fileName) =>
        new FileStream(PathOf(fileName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);

    /// <summary>Writes over the file's own blocks, which works on a full disk if the text still fits them.</summary>
    public void Overwrite(string fileName, string text)
    {
        using Stream file = Open(fileName);
        Write(file, Encoding.UTF8.GetBytes(text));
        file.SetLength(file.Position);
    }

    public void WriteWhole(string fileName, string text) =>
        WriteWhole(fileName, file => Write(file, Encoding.UTF8.GetBytes(text)));

    public void WriteWhole(string fileName, CsvBuffer rows) => WriteWhole(fileName, file => Write(file, rows.Bytes));

    /// <summary>Writes a whole file that also outlasts a power cut.</summary>
    public void WriteDurably(string fileName, string text) => WriteWhole(fileName, file =>
        {
            Write(file, Encoding.UTF8.GetBytes(text));
            (file as FileStream)?.Flush(flushToDisk: true);
        });

    /// <summary>The file appears complete or not at all, even if the process is killed.</summary>
    public void WriteWhole(string fileName, Action<Stream> write)
    {
        string partialName = PartialFiles.NameFor(fileName);
        try
        {
            using (Stream file = Open(partialName))
            {
                write(file);
            }

            File.Move(PathOf(partialName), PathOf(fileName), overwrite: true);
        }
        finally
        {
            File.Delete(PathOf(partialName));
        }
    }

    /// <summary>Reports a place that cannot be written to as bad input.</summary>
    protected static T Writing<T>(string location, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure)
            when (failure is UnauthorizedAccessException or ArgumentException || (failure is IOException && !IsDiskFull(failure)))
        {
            throw new BadInputException(
                location.Length == 0 ? "--out" : location,
                $"results cannot be written there; choose another --out ({failure.Message})"
            );
        }
    }

    protected BadInputException AlreadyHolds(string fileName, string? advice = null) =>
        new(
            location,
            $"already holds {fileName}; {advice ?? "choose another --out, or replace the earlier results with --force"}"
        );

    // ENOSPC, and ERROR_DISK_FULL on Windows.
    private static bool IsDiskFull(Exception failure) => (failure.HResult & 0xFFFF) is 28 or 112;
}
