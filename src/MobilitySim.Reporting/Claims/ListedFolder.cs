using MobilitySim.Input;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Reporting.Claims;

/// <summary>A claimed folder, or one below it. Whatever is written there is listed first, and spares the user's files.</summary>
internal class ListedFolder : ResultFolder
{
    private readonly string _prefix;

    protected ListedFolder(string location)
        : this(location, new FolderList(location), prefix: "") { }

    private ListedFolder(string location, FolderList list, string prefix)
        : base(location) => (List, _prefix) = (list, prefix);

    protected FolderList List { get; }

    /// <summary>A folder within this one, on the same list.</summary>
    public ListedFolder Below(string name) => new(PathOf(name), List, Entry(name));

    public bool Lists(string fileName) => List.Contains(Entry(fileName));

    public override Stream Open(string fileName)
    {
        string finalName = PartialFiles.FinalName(fileName);
        List.Add([Entry(finalName)], admits: _ => HasContent(finalName) ? throw WouldReplace(finalName) : true);
        return base.Open(fileName);
    }

    /// <summary>Lists many files to come in one step. One that is there already, unlisted, stays the user's.</summary>
    public void Expect(IEnumerable<string> fileNames)
    {
        Dictionary<string, string> nameOfEntry = fileNames.ToDictionary(Entry);
        List.Add(nameOfEntry.Keys, admits: entry => !HasContent(nameOfEntry[entry]));
    }

    /// <summary>Lists files that another program writes for this one, and may have begun.</summary>
    public void Adopt(IEnumerable<string> fileNames) => List.Add(fileNames.Select(Entry), admits: _ => true);

    /// <summary>Refuses the folder if one of these files is there and is no earlier result.</summary>
    public void SpareOwnFiles(IReadOnlyList<string> fileNames)
    {
        List.Check();
        RefuseToReplace(fileNames, name => !Lists(name));
    }

    protected void RefuseToReplace(IEnumerable<string> fileNames, Func<string, bool> isUsers)
    {
        if (fileNames.Where(HasContent).FirstOrDefault(isUsers) is string own)
        {
            throw WouldReplace(own);
        }
    }

    /// <summary>An empty file has nothing to lose.</summary>
    private bool HasContent(string fileName) => new FileInfo(PathOf(fileName)) is { Exists: true, Length: > 0 };

    private BadInputException WouldReplace(string fileName) =>
        new(Location, $"the results would replace your {fileName}; move it, or use another folder");

    private string Entry(string name) => Path.Combine(_prefix, name).Replace(Path.DirectorySeparatorChar, '/');
}
