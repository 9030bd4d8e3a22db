using System.Xml;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>The extended data of the KML placemark that is being read.</summary>
internal sealed class KmlData
{
    private string _key = "";

    public List<(string Name, string Value)> Properties { get; } = [];

    public void Open(XmlReader element)
    {
        if (element.LocalName is "Data" or "SimpleData")
        {
            _key = element["name"] ?? "";
        }
        else if (element.LocalName == "Placemark")
        {
            Properties.Clear();
        }
    }

    public void Close(string name, string parent, string text)
    {
        if ((name, parent) is ("value", "Data") or ("SimpleData", _))
        {
            Properties.Add((_key, text));
        }
    }
}
