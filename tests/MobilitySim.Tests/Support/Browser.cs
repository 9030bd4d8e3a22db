using System.Collections.Concurrent;
using PuppeteerSharp;

namespace MobilitySim.Tests.Support;

/// <summary>A page in real Chromium, with everything that it complains of or fetches.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Browser> OpenAsync(string address)
    {
        string chromium = Places.OnPath("chromium", "chromium-browser", "google-chrome");
        Assert.SkipWhen(chromium is null, "Chromium is not on the PATH.");
        string[] offline =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        IBrowser launched = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = chromium,
                Args = Environment.IsPrivilegedProcess ? [.. offline, "--no-sandbox"] : offline,
                DefaultViewport = new ViewPortOptions { Width = 1366, Height = 768 },
                Timeout = 120_000,
            }
        );
        var opened = new Browser(launched, await launched.NewPageAsync());
        opened.Page.DefaultTimeout = 120_000;
        opened.Page.PageError += (_, error) => opened.Errors.Enqueue(error.Message);
        opened.Page.Request += (_, request) => opened.Requests.Enqueue(request.Request.Url);
        opened.Page.Console += (_, line) =>
        {
            if (line.Message.Type == ConsoleType.Error)
            {
                opened.Errors.Enqueue(line.Message.Text);
            }
        };
        await opened.Page.GoToAsync(new Uri(address).AbsoluteUri, WaitUntilNavigation.Load);
        return opened;
    }

    public Task<T> Ask<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
