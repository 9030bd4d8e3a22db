using System.Xml;

namespace MobilitySim.Input;

/// <summary>How all XML is read. A document type is ignored, so no entity is ever resolved.</summary>
internal static class XmlInput
{
    public static XmlReader Open(TextReader text)
    {
        while (char.IsWhiteSpace((char)text.Peek()) || text.Peek() == '\uFEFF')
        {
            text.Read();
        }

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            CheckCharacters = false,
        };
        return XmlReader.Create(text, settings);
    }

    public static int Line(this XmlReader xml) => ((IXmlLineInfo)xml).LineNumber;

    public static BadInputException Refuse(this InputFile file, XmlException broken) =>
        file.Refuse($"not valid XML: {broken.Message}");

    public static string BreaksOff(int line) => $"the XML breaks off at line {line}, and only the positions before it are read";
}
