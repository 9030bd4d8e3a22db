using System.Net;
using System.Xml;
using System.Xml.Linq;
using MobilitySim.Input;

namespace MobilitySim.Reporting.Maps;

/// <summary>The elements of KML 2.2, each with its children in the order that the schema asks for.</summary>
internal static class Kml
{
    public static XNamespace Namespace { get; } = "http://www.opengis.net/kml/2.2";

    public static XElement Element(string name, params object?[] content) => new(Namespace + name, content);

    /// <summary>Its placemarks are made as they are written.</summary>
    public static XStreamingElement Folder(string name, IEnumerable<XElement> placemarks) =>
        new(Namespace + "Folder", Element("name", Writable(name)), placemarks);

    public static XElement Placemark(
        string name,
        string description,
        XElement? time,
        XElement? style,
        IEnumerable<KeyValuePair<string, object?>> properties,
        XElement geometry
    ) =>
        Element(
            "Placemark",
            Element("name", Writable(name)),
            Description(description),
            time,
            style,
            Numbers(properties),
            geometry
        );

    /// <summary>Viewers show a description as HTML, so its text is escaped for that too.</summary>
    public static XElement Description(string text) => Element("description", WebUtility.HtmlEncode(Writable(text)));

    /// <summary>A stamp for an instant, and otherwise a span.</summary>
    public static XElement Time(DateTime fromUtc, DateTime toUtc) =>
        fromUtc == toUtc
            ? Element("TimeStamp", Element("when", UtcStamp.Format(fromUtc)))
            : Element("TimeSpan", Element("begin", UtcStamp.Format(fromUtc)), Element("end", UtcStamp.Format(toUtc)));

    /// <summary>At its height above the ground.</summary>
    public static XElement Geometry(string kind, params MapPoint[] points)
    {
        IEnumerable<string> places = points.Select(point =>
            $"{point.Longitude:0.########},{point.Latitude:0.########},{point.HeightM}"
        );
        return Element(kind, Element("altitudeMode", "relativeToGround"), Element("coordinates", string.Join(' ', places)));
    }

    /// <summary>Texts are left to the description, since a viewer may take a value for HTML.</summary>
    private static XElement Numbers(IEnumerable<KeyValuePair<string, object?>> properties) =>
        Element(
            "ExtendedData",
            properties
                .Where(property => property.Value is int or double)
                .Select(property => Element("Data", new XAttribute("name", property.Key), Element("value", property.Value)))
        );

    private static string Writable(string text) =>
        string.Concat(Wording.Printable(text).Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)));
}
