using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using QorTrial.Testing;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Exports;

/// <summary>Reads ODM as a receiving system would, and asserts what its schema cannot.</summary>
internal sealed class OdmFile(XDocument document)
{
    public static async Task<OdmFile> OfAsync(Api caller) =>
        new(XDocument.Parse((await caller.Export("odm.xml")).Text));

    public IEnumerable<XElement> All(string name) => document.Descendants(document.Root.Name.Namespace + name);

    public void AssertValid()
    {
        var schemas = new XmlSchemaSet { XmlResolver = XmlResolver.FileSystemResolver };
        schemas.Add(null, Repository.ReferenceData("schemas/odm/ODM1-3-2.xsd"));
        List<string> faults = [];
        document.Validate(schemas, (_, fault) => faults.Add(fault.Message));
        Assert.Empty(faults);
        Assert.Contains(
            document.Root.Name.NamespaceName,
            schemas.Schemas().Cast<XmlSchema>().Select(schema => schema.TargetNamespace)
        );
    }

    public void AssertNoDanglingReference()
    {
        var defined = document
            .Descendants()
            .Where(element => element.Attribute("OID") is not null)
            .ToDictionary(element => (string)element.Attribute("OID"));
        foreach (
            var reference in document
                .Descendants()
                .Attributes()
                .Where(attribute => attribute.Name.LocalName is [_, .., 'O', 'I', 'D'] and not "FileOID")
        )
        {
            Assert.Equal(
                reference.Name.LocalName[..^3].Replace("CollectionException", "", StringComparison.Ordinal),
                Assert.Contains(reference.Value, defined).Name.LocalName.Replace("Def", "", StringComparison.Ordinal)
            );
        }

        foreach (var (parent, child) in new[] { ("StudyEvent", "Form"), ("Form", "ItemGroup"), ("ItemGroup", "Item") })
        {
            Assert.All(All($"{child}Data"), data =>
                Assert.Contains(
                    (string)data.Attribute($"{child}OID"),
                    defined[(string)data.Parent.Attribute($"{parent}OID")]
                        .Elements()
                        .Select(listed => (string)listed.Attribute($"{child}OID"))
                )
            );
        }

        foreach (var data in All("ItemData").Where(data => data.Attribute("Value") is not null))
        {
            if (
                defined[(string)data.Attribute("ItemOID")].Elements().Attributes("CodeListOID").SingleOrDefault() is
                { } list
            )
            {
                Assert.Contains(
                    (string)data.Attribute("Value"),
                    defined[list.Value].Elements().Select(code => (string)code.Attribute("CodedValue"))
                );
            }
        }
    }

    /// <summary>
    /// Applies the transactions in order, and gives each value by "subject/event/form/repeat/group/item".
    /// </summary>
    public Dictionary<string, string> Replay()
    {
        var stored = new Dictionary<string, string>();
        void Apply(XElement data, string parent)
        {
            var key =
                parent
                + string.Join(
                    '/',
                    data.Attributes()
                        .Where(attribute => attribute.Name.LocalName is not ("TransactionType" or "Value"))
                        .Select(attribute => attribute.Value)
                );
            var type = (string)data.Attribute("TransactionType");
            Assert.True(stored.ContainsKey(key) == (type != "Insert"), $"{type} cannot apply to {key}.");
            stored[key] = (string)data.Attribute("Value");
            if (type == "Remove")
            {
                stored
                    .Keys.Where(known => known == key || known.StartsWith($"{key}/", StringComparison.Ordinal))
                    .ToList()
                    .ForEach(gone => stored.Remove(gone));
            }

            data.Elements()
                .Where(child => child.Name.LocalName.EndsWith("Data", StringComparison.Ordinal))
                .ToList()
                .ForEach(child => Apply(child, $"{key}/"));
        }

        All("SubjectData").ToList().ForEach(subject => Apply(subject, ""));
        return stored.Where(entry => entry.Value is not null).ToDictionary();
    }
}
