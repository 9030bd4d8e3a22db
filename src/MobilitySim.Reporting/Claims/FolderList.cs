using MobilitySim.Input;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Reporting.Claims;

/// <summary>
/// Which files in and below a folder are mobilitysim's. A name is listed before its file appears, and stands for its partial
/// files too. A folder without a list starts from what <see cref="EarlierResults"/> finds there.
/// </summary>
internal sealed class FolderList(string location)
{
    private readonly Lock _turn = new();

    // Others only add names while this process holds the folder, so a name that is here needs no second look.
    private HashSet<string>? _known;

    private HashSet<string> Known => _known ??= [.. Read()];

    /// <summary>Reads the list now, so that a damaged one is refused before any work is done.</summary>
    public void Check()
    {
        lock (_turn)
        {
            _ = Known;
        }
    }

    public bool Contains(string name)
    {
        lock (_turn)
        {
            return Known.Contains(Spelt(name));
        }
    }

    /// <summary>The listed files that are there, and what is left of unfinished ones, the newest first.</summary>
    public string[] Files()
    {
        lock (_turn)
        {
            IEnumerable<string> folders = Known.Select(Path.GetDirectoryName).OfType<string>().Append("").Distinct();
            ILookup<string, string> present = folders.SelectMany(FilesIn).ToLookup(EntryFor);
            return [.. Known.Reverse().SelectMany(name => present[name])];
        }
    }

    /// <summary>Writes nothing if the names are all there already.</summary>
    /// <param name="names">Relative to the folder.</param>
    /// <param name="admits">Is asked about each name that no process has listed yet.</param>
    public void Add(IEnumerable<string> names, Func<string, bool> admits)
    {
        lock (_turn)
        {
            string[] wanted = [.. names.Select(Spelt).Where(name => !Known.Contains(name))];
            if (wanted.Length == 0)
            {
                return;
            }

            if (Array.Find(wanted, name => !ListFile.CanHold(name)) is string odd)
            {
                throw new ArgumentException($"A result cannot be called {Wording.Quote(odd)}.", nameof(names));
            }

            using IDisposable held = FolderLock.HoldList(location);
            string[] before = ListFile.Read(location) ?? [.. Known];
            string[] added = [.. wanted.Except(before).Where(admits)];
            if (added.Length > 0)
            {
                ListFile.Write(location, before.Concat(added));
            }

            _known = [.. before, .. added];
        }
    }

    /// <summary>Begins the list anew, in a folder that no other process is in.</summary>
    public void Restart(IEnumerable<string> kept)
    {
        lock (_turn)
        {
            _known = [.. kept];
            foreach (string partial in FilesIn("").Where(name => name != ListFile.Name && IsList(name)))
            {
                File.Delete(Path.Combine(location, partial));
            }

            // An empty list is needed only where the user's files would be taken for results without it.
            if (_known.Count > 0 || Guess().Length > 0)
            {
                ListFile.Write(location, _known);
            }
            else
            {
                File.Delete(Path.Combine(location, ListFile.Name));
            }
        }
    }

    private static string Spelt(string name) => name.Replace(Path.DirectorySeparatorChar, '/');

    private static bool IsList(string name) => PartialFiles.FinalName(name) == ListFile.Name;

    // A partial file of an earlier release is listed itself, because the file of its final name may be the user's.
    private string EntryFor(string file) => Known.Contains(file) ? file : PartialFiles.FinalName(file);

    private string[] Read()
    {
        // On a shared disk, a file that another machine replaces cannot be read to its end.
        using IDisposable held = FolderLock.HoldList(location);
        return ListFile.Read(location) ?? Guess();
    }

    private string[] Guess()
    {
        IEnumerable<string> oldestFirst = Enumerable.Reverse(new EarlierResults(location).Files);
        return [.. oldestFirst.Select(Spelt).Where(ListFile.CanHold)];
    }

    private string[] FilesIn(string folder)
    {
        string path = Path.Combine(location, folder);
        string[] files = Directory.Exists(path) ? Directory.GetFiles(path) : [];
        return Array.ConvertAll(files, file => Spelt(Path.Combine(folder, Path.GetFileName(file))));
    }
}
