using MobilitySim.Tests.Support;
using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace MobilitySim.Tests.Support;

/// <summary>One browser for all tests. It starts when the first needs it, and ends after the last.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string Program = Places.OnPath("chromium", "chromium-browser", "google-chrome");
    private static readonly Lazy<Task<IBrowser>> Launched = new(Launch);

    public static Task<IBrowser> Shared
    {
        get
        {
            Assert.SkipWhen(Program is null, "Chromium is not on the PATH.");
            return Launched.Value;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Launched.IsValueCreated)
        {
            await (await Launched.Value).DisposeAsync();
        }
    }

    private static Task<IBrowser> Launch()
    {
        string[] offline =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-features=SpareRendererForSitePerProcess",
        ];
        return Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Program,
                Args = Environment.IsPrivilegedProcess ? [.. offline, "--no-sandbox"] : offline,
                DefaultViewport = new ViewPortOptions { Width = 1366, Height = 768 },
                Timeout = 120_000,
            }
        );
    }
}
