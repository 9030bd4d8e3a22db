using System.Diagnostics;
using System.Text.RegularExpressions;
using MobilitySim.Input;
using Spectre.Console;

namespace MobilitySim.Cli.Shell;

/// <summary>
/// Reports how far a job is; the share is null where the work that is left is not known. It is cheap and safe on any thread:
/// the text is made only when shown.
/// </summary>
internal delegate void ReportProgress(double? share, Func<string> status);

/// <summary>Progress, warnings and errors, on standard error. Colours and a bar on a terminal, plain lines elsewhere.</summary>
internal static class Terminal
{
    private static readonly TimeSpan BarInterval = TimeSpan.FromMilliseconds(80),
        LineInterval = TimeSpan.FromSeconds(5);
    private static readonly Lazy<IAnsiConsole> Screen = new(() =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
    );

    /// <summary>Made on first use, because it takes a while and a redirected run never needs it.</summary>
    public static IAnsiConsole Styled => Screen.Value;

    /// <summary>How many characters fit a line of standard output; null unless that is a terminal.</summary>
    public static int? Columns => Console.IsOutputRedirected || Console.WindowWidth < 20 ? null : Console.WindowWidth - 1;

    /// <summary>A message overwrites a table that is on show, and would leave some of it behind its later lines.</summary>
    private static string EraseBelow => Styled.Profile.Capabilities.Ansi ? "\e[0J" : "";

    /// <summary>On a terminal, it keeps clear of a table that is being shown.</summary>
    public static void Inform(string message)
    {
        if (Console.IsErrorRedirected)
        {
            Console.Error.WriteLine(Wording.Printable(message));
        }
        else
        {
            Styled.Write(new ControlCode(EraseBelow + Wording.Printable(message) + "\n"));
        }
    }

    public static void Warn(string message) => Say("warning", Color.Yellow, message);

    public static void Error(string message) => Say("error", Color.Red, message);

    /// <summary>A sentence for standard output: broken between words on a terminal, and on one line elsewhere.</summary>
    public static string[] Wrap(string sentence) => Columns is int columns ? WrapAt(sentence, columns) : [sentence];

    /// <summary>A number stays with a per cent sign or a short unit that follows it.</summary>
    public static string[] WrapAt(string sentence, int width) =>
        [.. Regex.Matches(sentence, $@"(.{{1,{width}}}|.+?)(?: (?!%|(?:m?s|dBm?)\b)|$)").Select(line => line.Groups[1].Value)];

    public static void WithProgress(Action<ReportProgress> job)
    {
        if (Console.IsErrorRedirected)
        {
            job(
                Throttled(LineInterval, first: LineInterval, (share, status) =>
                    Console.Error.WriteLine(share is null ? status : $"{share * 100:0} %  {status}")
                )
            );
            return;
        }

        Styled
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                job(
                    Throttled(BarInterval, first: TimeSpan.Zero, (share, status) =>
                        (bar.IsIndeterminate, bar.Value, bar.Description) = (share is null, share ?? 0, Markup.Escape(status))
                    )
                );
            });
    }

    private static ReportProgress Throttled(TimeSpan interval, TimeSpan first, Action<double?, string> show)
    {
        var clock = Stopwatch.StartNew();
        TimeSpan due = first;
        return (share, status) =>
        {
            TimeSpan now = clock.Elapsed;
            lock (clock)
            {
                if (now >= due)
                {
                    due = now + interval;
                    double leftS = Math.Min(1e8, Math.Ceiling(now.TotalSeconds * (1 - share) / share ?? 0));
                    show(
                        share,
                        share > 0 && now.TotalSeconds > 0.5 ? $"{status()}, {TimeSpan.FromSeconds(leftS):c} left" : status()
                    );
                }
            }
        };
    }

    private static void Say(string kind, Color colour, string message)
    {
        if (Console.IsErrorRedirected)
        {
            Console.Error.WriteLine($"{kind}: {Wording.Printable(message)}");
        }
        else
        {
            Paragraph words = new Paragraph($"{kind}: ", new Style(colour)).Append(Wording.Printable(message));
            Styled.Write(new Rows(new ControlCode(EraseBelow), words));
        }
    }
}
