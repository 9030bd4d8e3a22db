using System.CommandLine;
using Microsoft.Extensions.Options;
using MobilitySim.Cli.Commands;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;

namespace MobilitySim.Cli;

internal static class CommandLine
{
    /// <summary>Runs the command that the arguments name. Any failure becomes a message and an exit code.</summary>
    public static async Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand(
            "Simulates drones on a cellular uplink: how often must the network re-optimise, and what does waiting cost?"
        )
        {
            new TuneCommand(),
            new RunCommand(),
            new SweepCommand(),
            new LiveCommand(),
            new MapCommand(),
            new ServeCommand(),
            new CompareCommand(),
            new SolveCommand(),
            new InitCommand(),
            new InspectCommand(),
            new ConvertCommand(),
            new ExportCommand(),
            new ReportCommand(),
            new MergeCommand(),
            new FiguresCommand(),
        };
        CommandHelp.Install(root);

        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            CommandHelp.RefuseBadUsage(parsed);

            // The parser must leave Ctrl+C alone, so that results are finished in good order.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (OperationCanceledException) when (ProcessStop.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception refusal) when (refusal is BadInputException or OptionsValidationException)
        {
            Terminal.Error(refusal.Message);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (MemoryBudget.IsExhaustion(failure))
        {
            Terminal.Error(MemoryBudget.Exhausted);
            return ExitCode.Failure;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Terminal.Error(failure.Message);
            return ExitCode.Failure;
        }
        catch (Exception bug)
        {
            Terminal.Error("this is a fault in mobilitysim; please report it with the command and the lines below");
            Console.Error.WriteLine(bug);
            return ExitCode.Failure;
        }
    }
}
