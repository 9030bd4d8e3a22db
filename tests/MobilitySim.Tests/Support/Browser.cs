using System.Collections.Concurrent;
using PuppeteerSharp;
using PuppeteerSharp.Input;

namespace MobilitySim.Tests.Support;

/// <summary>A page in real Chromium, with everything that it complains of or fetches. It shares no storage with other pages.</summary>
internal sealed class Browser(IBrowserContext context, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Opens a page. Any prelude runs in it before its own scripts.</summary>
    public static Task<Browser> OpenAsync(string address, string prelude = null) => OpenAsync(address, prelude, screen: null);

    /// <summary>Opens a page on a narrow touch screen.</summary>
    public static Task<Browser> OpenOnPhoneAsync(string address) =>
        OpenAsync(
            address,
            prelude: null,
            new ViewPortOptions
            {
                Width = 390,
                Height = 768,
                HasTouch = true,
                IsMobile = true,
            }
        );

    private static async Task<Browser> OpenAsync(string address, string prelude, ViewPortOptions screen)
    {
        IBrowserContext own = await (await Chromium.Shared).CreateBrowserContextAsync();
        var opened = new Browser(own, await own.NewPageAsync());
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
        if (screen is not null)
        {
            await opened.Page.SetViewportAsync(screen);
        }

        if (prelude is not null)
        {
            await opened.Page.EvaluateExpressionOnNewDocumentAsync(prelude);
        }

        await opened.Page.GoToAsync(new Uri(address).AbsoluteUri, WaitUntilNavigation.Load);
        return opened;
    }

    public Task<T> Ask<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    /// <summary>Sets the window's width, and waits for the charts.</summary>
    public async Task Resize(int widthPx)
    {
        await page.SetViewportAsync(new ViewPortOptions { Width = widthPx, Height = 768 });
        await page.WaitForExpressionAsync(
            "window.Plotly && [...drawnCharts.keys()].every(chart => [0, chart.layout.width].includes(chart.clientWidth))"
        );
    }

    /// <summary>Where on the screen a point of a chart's first axes is, once the chart is in view.</summary>
    public async Task<(decimal X, decimal Y)> PixelOf(string chartId, double x, double y)
    {
        decimal[] pixel = await page.EvaluateFunctionAsync<decimal[]>(
            """
            (id, x, y) => {
              byId(id).scrollIntoView({ block: "center" });
              const { xaxis, yaxis } = byId(id)._fullLayout;
              const { left, top } = byId(id).getBoundingClientRect();
              return [left + xaxis._offset + xaxis.d2p(x), top + yaxis._offset + yaxis.d2p(y)];
            }
            """,
            chartId,
            x,
            y
        );
        return (pixel[0], pixel[1]);
    }

    public async Task PointAt(string chartId, double x, double y)
    {
        (decimal left, decimal top) = await PixelOf(chartId, x, y);
        await page.Mouse.MoveAsync(left, top, new MoveOptions { Steps = 3 });
    }

    /// <summary>Moves a finger from the middle of an element, once that is in view.</summary>
    /// <returns>How far down the page scrolled.</returns>
    public async Task<double> Swipe(string selector, int rightPx, int downPx)
    {
        const int Steps = 10;
        (decimal x, decimal y) = await MiddleOf(selector);
        double beforePx = await Ask<double>("scrollY");
        await page.Touchscreen.TouchStartAsync(x, y);
        for (int step = 1; step <= Steps; step++)
        {
            await page.Touchscreen.TouchMoveAsync(x + (rightPx * step / Steps), y + (downPx * step / Steps));
        }

        // A finger that rests before it lifts does not fling the page.
        await Task.Delay(150);
        await page.Touchscreen.TouchEndAsync();
        return await Ask<double>("new Promise(requestAnimationFrame).then(() => scrollY)") - beforePx;
    }

    /// <summary>Where on the screen the middle of an element is, once it is in view.</summary>
    public async Task<(decimal X, decimal Y)> MiddleOf(string selector)
    {
        decimal[] pixel = await page.EvaluateFunctionAsync<decimal[]>(
            """
            async selector => {
              document.querySelector(selector).scrollIntoView({ block: "center" });
              await new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame));
              const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
              return [x + width / 2, y + height / 2];
            }
            """,
            selector
        );
        return (pixel[0], pixel[1]);
    }

    /// <summary>Presses a chart's SVG or CSV button, and returns the file that the browser saves.</summary>
    public async Task<string> Save(string chartId, string format, Scratch scratch)
    {
        string path = scratch[$"{chartId}.{format}"];
        ICDPSession session = await page.CreateCDPSessionAsync();
        await session.SendAsync("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = scratch.Folder });
        await page.ClickAsync($"section:has(#{chartId}) .exports button:nth-child({(format == "svg" ? 1 : 2)})");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            await Task.Delay(20, patience.Token);
        }

        return await File.ReadAllTextAsync(path, patience.Token);
    }

    public ValueTask DisposeAsync() => new(context.CloseAsync());
}
