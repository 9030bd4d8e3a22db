using System.Diagnostics;
using MobilitySim.Input;

namespace MobilitySim.Reporting.Claims;

/// <summary>
/// Keeps other processes from writing to a folder. The locks are the operating system's, so they reach across a shared disk
/// and end with their process. Everyone enters through a gate, one at a time, so nobody sees a folder half prepared.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private const string GateName = ".gate.lock";
    private const string WriterName = ".writer.lock";
    private const string ListName = ".list.lock";

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan ListPatience = TimeSpan.FromMinutes(1);

    private readonly string _location;
    private FileStream? _gate;
    private FileStream? _writer;

    private FolderLock(string location) => _location = location;

    /// <summary>False if shards are at work in the folder.</summary>
    public bool IsAlone { get; private set; }

    private string GatePath => Path.Combine(_location, GateName);

    private string WriterPath => Path.Combine(_location, WriterName);

    /// <summary>Returns with the gate shut behind it, or null if the folder has a writer that does not share.</summary>
    public static FolderLock? TryEnter(string location, TimeSpan patience, CancellationToken stopping)
    {
        var entered = new FolderLock(location);
        try
        {
            return entered.PassGate(patience, stopping) && entered.TakeWriterLock() ? entered : null;
        }
        finally
        {
            if (entered._writer is null)
            {
                entered.OpenGate();
            }
        }
    }

    /// <summary>Keeps those who share a folder from its list for a moment. A stopped command must still list its files.</summary>
    public static IDisposable HoldList(string location) =>
        WaitFor(Path.Combine(location, ListName), ListPatience, CancellationToken.None) ?? throw InUse(location);

    public static BadInputException InUse(string location) =>
        new(location, "is in use: another mobilitysim command is writing there; wait for it to end, or use another folder");

    /// <summary>Lets others join. The gate must still be shut, because the lock is let go for a moment.</summary>
    public void Share()
    {
        if (IsAlone)
        {
            _writer?.Dispose();
            IsAlone = false;
            File.WriteAllBytes(WriterPath, []);
            _writer = TryShared(WriterPath) ?? throw InUse(_location);
        }
    }

    public void OpenGate()
    {
        _gate?.Dispose();
        _gate = null;
    }

    public void Dispose()
    {
        _writer?.Dispose();
        try
        {
            // The last of those who share removes the file.
            if (!IsAlone && (_gate ??= TryExclusive(GatePath)) is not null)
            {
                TryExclusive(WriterPath)?.Dispose();
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A file that stays behind locks nothing.
        }

        OpenGate();
    }

    // With just these options, .NET checks after locking that the last holder has not removed the file meanwhile.
    private static FileStream? TryExclusive(string path) =>
        TryOpen(() =>
            new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose)
        );

    // Read-only, because on NFS and SMB .NET takes no shared lock on a file that is open for writing.
    private static FileStream? TryShared(string path) =>
        TryOpen(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0));

    private static FileStream? TryOpen(Func<FileStream> open)
    {
        // ERROR_SHARING_VIOLATION, or EWOULDBLOCK.
        int heldElsewhere =
            OperatingSystem.IsWindows() ? 32
            : OperatingSystem.IsLinux() ? 11
            : 35;
        try
        {
            return open();
        }
        catch (IOException failure) when (failure is FileNotFoundException || (failure.HResult & 0xFFFF) == heldElsewhere)
        {
            return null;
        }
    }

    private static FileStream? WaitFor(string path, TimeSpan patience, CancellationToken stopping)
    {
        var waited = Stopwatch.StartNew();
        FileStream? held;
        while ((held = TryExclusive(path)) is null && waited.Elapsed < patience)
        {
            stopping.ThrowIfCancellationRequested();
            Thread.Sleep(RetryInterval);
        }

        return held;
    }

    private bool PassGate(TimeSpan patience, CancellationToken stopping)
    {
        _gate = WaitFor(GatePath, patience, stopping);
        return _gate is not null;
    }

    private bool TakeWriterLock()
    {
        _writer = TryExclusive(WriterPath);
        IsAlone = _writer is not null;
        _writer ??= TryShared(WriterPath);

        // A sole writer that left between the two tries has taken the file with it, and a lock on that guards nothing.
        if (!IsAlone && !File.Exists(WriterPath))
        {
            _writer?.Dispose();
            _writer = TryExclusive(WriterPath);
            IsAlone = _writer is not null;
        }

        return _writer is not null;
    }
}
