using System.Text;
using MobilitySim.Cli;
using MobilitySim.Cli.Shell;

namespace MobilitySim.Tests.Support;

/// <summary>Runs a command inside the test process, which saves starting the runtime and compiling the program again.</summary>
internal static class InProcess
{
    // A process has one current folder, so its commands take turns.
    private static readonly Lock Turn = new();
    private static readonly AsyncLocal<TextWriter> Output = new();
    private static readonly AsyncLocal<TextWriter> Errors = new();

    static InProcess()
    {
        Console.SetOut(new RoutedWriter(Output, Console.Out));
        Console.SetError(new RoutedWriter(Errors, Console.Error));
    }

    /// <summary>False where the tests run on a terminal, for which a command would lay out and colour its text.</summary>
    public static bool IsPossible => Console.IsOutputRedirected && Console.IsErrorRedirected;

    public static Outcome Run(Scratch scratch, string[] arguments)
    {
        using var printed = new MemoryStream();
        using var output = new StreamWriter(printed) { AutoFlush = true };
        using var errors = new StringWriter();
        int Command()
        {
            (Output.Value, Errors.Value) = (output, errors);
            return CommandLine.RunAsync(arguments).GetAwaiter().GetResult();
        }

        lock (Turn)
        {
            string before = Environment.CurrentDirectory;
            (Environment.CurrentDirectory, OutputPipe.Replacement) = (scratch.Folder, printed);
            Task<int> running = Tool.OnOwnThread(Command);
            bool hasEnded = Task.WaitAny([running], Tool.Patience) == 0;
            (Environment.CurrentDirectory, OutputPipe.Replacement) = (before, null);

            hasEnded.Should().BeTrue("the program must not hang");
            return new Outcome(running.Result, Lines(Encoding.UTF8.GetString(printed.ToArray())), Lines(errors.ToString()));
        }
    }

    private static string Lines(string text) => text.Replace("\r\n", "\n");

    /// <summary>Gives a command what its own threads write, and nothing of the tests that run beside it.</summary>
    private sealed class RoutedWriter(AsyncLocal<TextWriter> route, TextWriter otherwise) : TextWriter
    {
        public override Encoding Encoding => Target.Encoding;

        private TextWriter Target => route.Value ?? otherwise;

        public override void Write(char value) => Target.Write(value);

        public override void Write(string value) => Target.Write(value);

        public override void Flush() => Target.Flush();
    }
}
