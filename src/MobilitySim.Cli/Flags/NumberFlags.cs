using System.CommandLine;
using System.Globalization;
using MobilitySim.Input;

namespace MobilitySim.Cli.Flags;

/// <summary>Numeric flags that are no settings, each refused with its range.</summary>
internal static class NumberFlags
{
    public static Option<int> Threads() =>
        Whole("--threads", "How many cores to use. The figures do not depend on it.", 1, 4096, Environment.ProcessorCount);

    public static Option<int> Whole(string name, string description, int least, int most, int usual) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => usual,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!int.TryParse(text, CultureInfo.InvariantCulture, out int value) || value < least || value > most)
                {
                    result.AddError($"{name}: {Wording.Quote(text)} is not a whole number from {least:N0} to {most:N0}.");
                }

                return value;
            },
        };

    /// <summary>A number, which may be written as a percentage. Null if the flag is not given.</summary>
    public static Option<double?> Real(string name, string valueName, string description, double least, double most) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                double? value = ParseReal(text);
                if (!(value >= least && value <= most))
                {
                    result.AddError(
                        $"{name}: {Wording.Quote(text)} is not a number from {least} to "
                            + $"{most}{(most == 1 ? ", or a percentage such as 5%" : "")}."
                    );
                }

                return value;
            },
        };

    public static double? ParseReal(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value / (text.EndsWith('%') ? 100 : 1)
            : null;
}
