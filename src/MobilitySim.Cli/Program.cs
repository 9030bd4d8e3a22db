using MobilitySim.Cli;
using MobilitySim.Cli.Shell;

using var compiling = StartupProfile.Play(args);
ClosableTerminal.Install();
using var interruption = new Interruption();
return await CommandLine.RunAsync(args);

// Declared here because ASP.NET Core would otherwise make it public.
internal sealed partial class Program;
