using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

/// <summary>Controllers in plain sh, which every Unix has.</summary>
internal static class ShellPrograms
{
    /// <summary>
    /// Returns the command. Each process notes its own id and its children's, for <see cref="ShouldHaveLeftNoProcess"/>. One
    /// child leaves the process group.
    /// </summary>
    public static string Program(this Scratch scratch, string onDecide, string onEnd = ":", string name = "my rule")
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no sh.");
        string path = scratch.Write(
            "my rule.sh",
            $$"""
            sleep 600 &
            child=$!
            setsid sleep 600 >/dev/null 2>&1 &
            echo $$ $child $! >> '{{scratch["started"]}}'
            while read -r line; do
              case $line in
                '{"type":"start"'*) echo '{"name":"{{name}}"}' ;;
                '{"type":"decide"'*) {{onDecide}} ;;
                '{"type":"end"'*) {{onEnd}} ;;
              esac
            done
            """
        );
        return $"sh '{path}'";
    }

    public static int StartCount(this Scratch scratch) => File.ReadAllLines(scratch["started"]).Length;

    /// <summary>The limit only keeps a broken test from hanging.</summary>
    public static void ShouldHaveLeftNoProcess(this Scratch scratch)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The processes are looked up in /proc.");
        string[] ids = File.ReadAllText(scratch["started"]).Split((char[])null, StringSplitOptions.RemoveEmptyEntries);

        SpinWait.SpinUntil(() => !ids.Any(Runs), TimeSpan.FromMinutes(1)).Should().BeTrue("every process should have ended");
    }

    private static bool Runs(string id)
    {
        try
        {
            // One that has ended stays listed, as a zombie, until its parent asks.
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
