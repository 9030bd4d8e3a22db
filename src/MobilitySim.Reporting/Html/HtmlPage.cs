using System.Net;
using System.Text;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Reporting.Html;

/// <summary>A page that needs no network: its styles, plotly.js, its script and its data are all inside.</summary>
internal static class HtmlPage
{
    private const string WithoutScripts = "This page needs JavaScript. Open it in a browser that allows it.";

    private static readonly string[] SharedScripts =
    [
        "page.js",
        "theme.js",
        "chart.js",
        "touch.js",
        "hidden-curves.js",
        "export.js",
        "network.js",
    ];

    /// <param name="file">Where the page goes.</param>
    /// <param name="name">Picks the assets NAME.html and NAME.js.</param>
    /// <param name="title">The page's title.</param>
    /// <param name="data">Reaches the script as <c>data</c>. Users' text travels only here, never in the markup.</param>
    /// <param name="scripts">Further scripts that the page's own needs.</param>
    public static void Write(Stream file, string name, string title, object data, params string[] scripts)
    {
        void Text(string text) => ResultFolder.Write(file, Encoding.UTF8.GetBytes(text));
        void Asset(string assetName) => ResultFolder.Write(file, Resource(assetName));

        Text(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            """
        );
        Asset("page.css");
        Text("</style>\n</head>\n<body>\n");
        Text($"<noscript><p class=\"warnings\">{WithoutScripts}</p></noscript>\n");
        Asset($"{name}.html");

        // Before the bulk, so that it can speak for a file that is cut short.
        Text("<script>\n");
        Asset("start.js");
        Text("</script>\n");
        Text($"<script id=\"data\" type=\"application/json\">{JsonOutput.Line(data)}</script>\n");
        Asset("plotly.html");

        // The browser passes over these scripts, and start.js runs them once it has unpacked plotly.js.
        Text("<script id=\"page-scripts\" type=\"text/plain\">\n");
        Array.ForEach([.. SharedScripts, .. scripts], Asset);
        Asset($"{name}.js");
        Text("</script>\n</body>\n</html>\n");
    }

    private static byte[] Resource(string name)
    {
        using Stream resource = typeof(HtmlPage).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The asset {name} is missing.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
