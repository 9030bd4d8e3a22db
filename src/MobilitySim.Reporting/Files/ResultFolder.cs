using System.Text;
using MobilitySim.Input;

namespace MobilitySim.Reporting.Files;

/// <summary>The folder that one command's results go to.</summary>
internal class ResultFolder(string location)
{
    public const string DefaultParent = "results";

    public string Location => location;

    /// <summary>Takes a folder, or makes a new one, and creates the first of the files there so that no other run takes it too.</summary>
    /// <param name="requested">The user's choice, or null for a new folder.</param>
    /// <param name="kind">What a new folder's name begins with.</param>
    /// <param name="fileNames">All that the command may write. No other file is ever touched.</param>
    /// <param name="force">Whether earlier results may be removed.</param>
    public static ResultFolder Claim(string? requested, string kind, IReadOnlyList<string> fileNames, bool force)
    {
        string stem = Path.Combine(DefaultParent, $"{kind}-{DateTime.Now:yyyyMMdd-HHmmss}");
        for (int attempt = 1; ; attempt++)
        {
            var folder = new ResultFolder(requested ?? (attempt == 1 ? stem : $"{stem}-{attempt}"));
            folder.Clear(requested is null ? [] : fileNames, force);
            if (folder.Writing(() => folder.TryCreate(fileNames[0])))
            {
                return folder;
            }
        }
    }

    /// <summary>Makes the folder, and refuses it if one of the files is there, or with <paramref name="force"/> removes them.</summary>
    public void Clear(IEnumerable<string> fileNames, bool force) =>
        Writing(() =>
        {
            Directory.CreateDirectory(location);
            foreach (string earlier in fileNames.Where(name => File.Exists(PathOf(name))))
            {
                File.Delete(
                    force
                        ? PathOf(earlier)
                        : throw new BadInputException(
                            location,
                            $"already holds {earlier}; choose another --out, or replace the earlier results with --force"
                        )
                );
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

    /// <summary>The file appears complete or not at all, even if the process is killed.</summary>
    public void WriteWhole(string fileName, Action<Stream> write)
    {
        string partialName = $"{fileName}.{Guid.NewGuid():N}.partial";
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

    // ENOSPC, and ERROR_DISK_FULL on Windows.
    private static bool IsDiskFull(Exception failure) => (failure.HResult & 0xFFFF) is 28 or 112;

    private bool Writing(Func<bool> step)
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

    private bool TryCreate(string fileName)
    {
        try
        {
            new FileStream(PathOf(fileName), FileMode.CreateNew).Dispose();
            return true;
        }
        catch (IOException) when (File.Exists(PathOf(fileName)))
        {
            return false;
        }
    }
}
