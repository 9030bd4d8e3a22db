using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>
/// Takes the cells out of a workbook that have a format but no value. One in the last column or row would make its sheet
/// billions of cells large for the library that reads it.
/// </summary>
internal static class BlankCells
{
    public static byte[] Without(byte[] workbook)
    {
        var copy = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(workbook)))
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in source.Entries)
            {
                using Stream from = entry.Open();
                using Stream to = target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                if (IsSheet(entry.FullName))
                {
                    CopyValues(from, to);
                }
                else
                {
                    from.CopyTo(to);
                }
            }
        }

        return copy.ToArray();
    }

    private static bool IsSheet(string name) =>
        name.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase)
        && name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    private static void CopyValues(Stream from, Stream to)
    {
        using var text = new StreamReader(from);
        using XmlReader sheet = XmlInput.Open(text);
        using var writer = XmlWriter.Create(to, new XmlWriterSettings { CheckCharacters = false });
        sheet.MoveToContent();
        writer.WriteStartElement(sheet.LocalName, sheet.NamespaceURI);
        writer.WriteStartElement("sheetData", sheet.NamespaceURI);
        while (!sheet.EOF)
        {
            if (sheet is not { NodeType: XmlNodeType.Element, LocalName: "row", Depth: 2 })
            {
                sheet.Read();
                continue;
            }

            var row = (XElement)XNode.ReadFrom(sheet);
            row.Elements().Where(IsBlank).Remove();
            if (row.HasElements || row.Attribute("r") is null)
            {
                row.WriteTo(writer);
            }
        }
    }

    /// <summary>A cell without an address takes its place from those before it, so it has to stay.</summary>
    private static bool IsBlank(XElement cell) => cell.Attribute("r") is not null && string.IsNullOrWhiteSpace(cell.Value);
}
