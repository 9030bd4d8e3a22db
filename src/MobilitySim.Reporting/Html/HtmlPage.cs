using System.Net;
using System.Reflection;
using System.Text;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Reporting.Html;

/// <summary>A page that needs no network: its styles, plotly.js, its script and its data are all inside.</summary>
internal static class HtmlPage
{
    private static readonly string[] SharedScripts = ["page.js", "theme.js", "chart.js", "export.js", "network.js"];

    /// <param name="file">Where the page goes.</param>
    /// <param name="name">Picks the assets NAME.html and NAME.js.</param>
    /// <param name="title">The page's title.</param>
    /// <param name="data">Reaches the script as <c>data</c>. Users' text travels only here, never in the markup.</param>
    /// <param name="scripts">Further scripts that the page's own needs.</param>
    public static void Write(Stream file, string name, string title, object data, params string[] scripts)
    {
        void Text(string text) => ResultFolder.Write(file, Encoding.UTF8.GetBytes(text));
        void Asset(string assetName) => ResultFolder.Write(file, Resource(typeof(HtmlPage).Assembly, assetName));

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
        Asset($"{name}.html");
        Text($"<script id=\"data\" type=\"application/json\">{JsonOutput.Line(data)}</script>\n<script>");
        ResultFolder.Write(file, Plotly());
        Text("</script>\n<script>\n");
        Array.ForEach([.. SharedScripts, .. scripts], Asset);
        Asset($"{name}.js");
        Text("</script>\n</body>\n</html>\n");
    }

    private static byte[] Plotly()
    {
        Assembly plotly = Assembly.Load("Plotly.NET");
        return Resource(
            plotly,
            plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))
        );
    }

    private static byte[] Resource(Assembly assembly, string name)
    {
        using Stream resource = assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The asset {name} is missing.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
