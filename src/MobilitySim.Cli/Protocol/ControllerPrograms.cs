using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Protocol;

/// <summary>The programs of a sweep, which may have any number.</summary>
/// <param name="programs">None is started yet.</param>
/// <param name="warn">Is told of names that had to be changed.</param>
internal sealed class ControllerPrograms(ControllerProgram[] programs, Action<string> warn) : IDisposable
{
    public bool IsEmpty => programs.Length == 0;

    /// <summary>Starts each to learn its name. Those that call themselves alike, as one script does with any constants, get numbers.</summary>
    public StudyController[] ForStudy(Scenario firstRun)
    {
        string[] given = [.. programs.Select(program => program.GivenName).OfType<string>()];
        if (Array.Find(given, name => given.Count(name) > 1) is string twice)
        {
            throw new BadInputException(ControllerCommand.Flag, $"the name {Wording.Quote(twice)} is given twice");
        }

        StudyController[] controllers = Array.ConvertAll(programs, program => program.ForStudy(firstRun));
        string[] ownNames = Array.ConvertAll(controllers, controller => controller.Name);
        HashSet<string> taken = [.. ownNames];
        foreach ((int index, ControllerProgram program) in programs.Index())
        {
            if (program.GivenName is null && ownNames.Count(name => name == ownNames[index]) > 1)
            {
                string numbered = Enumerable
                    .InfiniteSequence(1, 1)
                    .Select(number => $"{ownNames[index]}-{number}")
                    .First(taken.Add);
                program.GivenName = numbered;
                controllers[index] = controllers[index] with { Name = numbered };
                warn(
                    $"{Wording.Quote(program.Command)} is called {numbered}, since another has its name; give one with NAME=COMMAND."
                );
            }
        }

        return controllers;
    }

    public void Dispose() => Array.ForEach(programs, program => program.Dispose());
}
