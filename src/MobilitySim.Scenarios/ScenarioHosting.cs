using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios;

internal static class ScenarioHosting
{
    /// <summary>
    /// Registers the settings as options that are validated when the host starts, and the scenario that they describe.
    /// </summary>
    public static IServiceCollection AddScenario(this IServiceCollection services, SettingLayers layers, bool isLive = false)
    {
        services.AddOptions<ScenarioSettings>().Bind(layers.ToConfiguration()).PostConfigure(layers.Complete).ValidateOnStart();
        return services
            .AddSingleton(layers)
            .AddSingleton<IValidateOptions<ScenarioSettings>>(new Validator(layers))
            .AddSingleton(provider =>
                layers.Locating(() =>
                {
                    Scenario scenario = Scenario.Resolve(provider.GetRequiredService<IOptions<ScenarioSettings>>().Value);
                    return isLive ? scenario : scenario.CheckReplayable();
                })
            );
    }

    private sealed class Validator(SettingLayers layers) : IValidateOptions<ScenarioSettings>
    {
        public ValidateOptionsResult Validate(string? name, ScenarioSettings options)
        {
            try
            {
                layers.Locating(() => SettingRules.Check(options));
                return ValidateOptionsResult.Success;
            }
            catch (BadInputException refusal)
            {
                return ValidateOptionsResult.Fail(refusal.Message);
            }
        }
    }
}
