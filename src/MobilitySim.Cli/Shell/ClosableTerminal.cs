using System.Text;

namespace MobilitySim.Cli.Shell;

/// <summary>A terminal whose window may be closed. What is written after that is dropped, so that the files get finished.</summary>
internal sealed class ClosableTerminal(TextWriter terminal) : TextWriter
{
    public override Encoding Encoding => terminal.Encoding;

    /// <summary>A file or a pipe that takes the output still reports its failures.</summary>
    public static void Install()
    {
        if (!Console.IsOutputRedirected)
        {
            Console.SetOut(new ClosableTerminal(Console.Out));
        }

        if (!Console.IsErrorRedirected)
        {
            Console.SetError(new ClosableTerminal(Console.Error));
        }
    }

    public override void Write(char value) => Write($"{value}");

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            terminal.Write(value);
        }
        catch (IOException)
        {
            // Nobody is left to read it.
        }
    }
}
