using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Layers;

public class LayerTests
{
    private const string Simulation = "MobilitySim.Simulation";

    // Public types share the root namespace, so their folders are read from the source.
    private static readonly Dictionary<string, string> PublicFolders = Directory
        .GetFiles(Path.Combine(Places.Repository, "src"), "*.cs", SearchOption.AllDirectories)
        .SelectMany(
            path =>
                Regex.Matches(
                    File.ReadAllText(path),
                    @"^public [\w ]*(?:class|struct|enum|interface) (\w+)",
                    RegexOptions.Multiline
                ),
            (path, type) =>
                (
                    type.Groups[1].Value,
                    Path.GetRelativePath(Path.Combine(Places.Repository, "src"), Path.GetDirectoryName(path))
                        .Replace(Path.DirectorySeparatorChar, '.')
                )
        )
        .ToDictionary();

    // From the compiled code, so a reference counts whether or not it has a using line.
    // Only names are kept, since the whole model would slow every later garbage collection.
    private static readonly (OurType From, OurType To)[] Uses =
    [
        .. new ArchLoader()
            .WithoutArchitectureCache()
            .LoadAssemblies([
                .. Directory.GetDirectories(Path.Combine(Places.Repository, "src"), "MobilitySim.*").Select(AssemblyOf),
            ])
            .Build()
            .Types.Where(IsOurs)
            .SelectMany(type => type.Dependencies.Select(use => (From: type, To: use.Target)))
            .Where(use => IsOurs(use.To))
            .Distinct()
            .Select(use => (OurType.Of(use.From), OurType.Of(use.To))),
    ];

    [Fact]
    public void Folders_refer_to_each_other_one_way_only()
    {
        ILookup<string, string> next = Uses.Select(use => (From: use.From.Folder, To: use.To.Folder))
            .Where(use => use.From != use.To)
            .Distinct()
            .ToLookup(use => use.From, use => use.To);

        next[$"{Simulation}.Pipeline"]
            .Should()
            .Contain([$"{Simulation}.World", $"{Simulation}.Control", $"{Simulation}.Scoring"]);
        Dictionary<string, HashSet<string>> reach = next.ToDictionary(folder => folder.Key, folder => Reach(next, folder.Key));
        var inCircles = Uses.Where(use =>
            use.From.Folder != use.To.Folder && reach.GetValueOrDefault(use.To.Folder, []).Contains(use.From.Folder)
        );
        string.Join(", ", inCircles.Select(use => $"{use.From.Name} uses {use.To.Name}").Distinct()).Should().BeEmpty();
    }

    [Fact]
    public void Every_namespace_is_its_folder()
    {
        string source = Path.Combine(Places.Repository, "src");
        var declared = Directory
            .GetFiles(source, "*.cs", SearchOption.AllDirectories)
            .Select(path =>
                (
                    Folder: Path.GetRelativePath(source, Path.GetDirectoryName(path)).Replace(Path.DirectorySeparatorChar, '.'),
                    Path: path
                )
            )
            .Where(file => !file.Folder.Contains(".obj"))
            .SelectMany(
                file => File.ReadLines(file.Path).Where(line => line.StartsWith("namespace ", StringComparison.Ordinal)),
                (file, line) => (file.Folder, Namespace: line[10..^1])
            )
            .ToList();

        declared.Should().HaveCountGreaterThan(100);
        declared.Should().OnlyContain(file => file.Namespace == file.Folder || file.Namespace == "MobilitySim");
    }

    [Fact]
    public void Control_has_no_type_that_leads_to_the_true_channel()
    {
        string[] truth = ["Scenario", "Network", "FadingModels", "IUserFading", "ITruePropagation", "CellularPropagation"];
        bool IsControls(OurType type) =>
            type.Folder.StartsWith($"{Simulation}.Control", StringComparison.Ordinal) || type.Folder == $"{Simulation}.Exchange";
        OurType[] used = [.. Uses.Where(use => IsControls(use.From)).Select(use => use.To).Distinct()];

        Uses.Select(use => use.To.Name).Should().Contain(truth[..^1], "the names must still be those of the truth");
        used.Select(type => type.Name).Should().Contain("IMeasurements").And.NotContain(truth);
        used.Select(type => type.Folder)
            .Should()
            .NotContain([$"{Simulation}.World", $"{Simulation}.Scoring", $"{Simulation}.Pipeline", $"{Simulation}.Format1"]);
    }

    [Fact]
    public void Only_the_choice_of_format_knows_of_format_1() =>
        Uses.Where(use => use.To.Folder == $"{Simulation}.Format1" && use.From.Folder != use.To.Folder)
            .Select(use => use.From.Name)
            .Distinct()
            .Should()
            .Equal("ScenarioFormat");

    private static System.Reflection.Assembly AssemblyOf(string project) =>
        System.Reflection.Assembly.Load(
            Path.GetFileName(project) is var name && name == "MobilitySim.Cli" ? "mobilitysim" : name
        );

    private static bool IsOurs(IType type) =>
        type.Namespace?.FullName.StartsWith("MobilitySim", StringComparison.Ordinal) == true;

    private static string FolderOf(IType type) =>
        type.Namespace.FullName == "MobilitySim"
            ? PublicFolders[Regex.Match(type.FullName, @"MobilitySim\.(\w+)(?![\w.])").Groups[1].Value]
            : type.Namespace.FullName;

    private static HashSet<string> Reach(ILookup<string, string> next, string start)
    {
        HashSet<string> reached = [];
        for (var open = new Stack<string>(next[start]); open.TryPop(out string folder); )
        {
            if (reached.Add(folder))
            {
                next[folder].ToList().ForEach(open.Push);
            }
        }

        return reached;
    }

    private sealed record OurType(string Name, string Folder)
    {
        public static OurType Of(IType type) => new(type.Name, FolderOf(type));
    }
}
