using System.CommandLine;
using MobilitySim.Input;

namespace MobilitySim.Cli.Flags;

/// <summary>Flags that take one of a few words and are no settings, each refused with its choices on one line.</summary>
internal static class ChoiceFlags
{
    /// <summary>The first choice is the default.</summary>
    public static Option<string> OneOf(this Option<string> option, params string[] choices)
    {
        option.HelpName = string.Join('|', choices);
        option.DefaultValueFactory = _ => choices[0];
        option.CompletionSources.Add(choices);
        option.Validators.Add(result =>
        {
            foreach (string text in result.Tokens.Select(token => token.Value).Except(choices))
            {
                result.AddError($"{option.Name}: {Wording.Quote(text)} is not one of {string.Join(", ", choices)}.");
            }
        });
        return option;
    }
}
