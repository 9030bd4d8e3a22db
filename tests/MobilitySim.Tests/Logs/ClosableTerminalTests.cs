using MobilitySim.Cli.Shell;

namespace MobilitySim.Tests.Logs;

public class ClosableTerminalTests
{
    [Fact]
    public void Text_gets_through_until_the_terminal_closes_and_is_dropped_after_that()
    {
        using var window = new Window();
        using var terminal = new ClosableTerminal(window);

        terminal.WriteLine("seen");
        window.IsClosed = true;
        terminal.WriteLine("unseen");
        terminal.Write('!');

        window.ToString().Should().Be("seen" + Environment.NewLine);
    }

    private sealed class Window : StringWriter
    {
        public bool IsClosed { get; set; }

        public override void Write(string value) => base.Write(IsClosed ? throw new IOException("Input/output error") : value);
    }
}
