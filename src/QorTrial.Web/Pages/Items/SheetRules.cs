using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using NodaTime;
using NodaTime.Text;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Logic;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Items;

/// <summary>
/// Writes what sheet.js needs to know of a form, as JSON. Every sentence about a doubt is worded here, and every name
/// in an expression is resolved here, so that the script has no rules of its own about either.
/// </summary>
internal sealed class SheetRules(Sheet sheet, Utf8JsonWriter json)
{
    private readonly HashSet<Reference> _references = [];

    private FormLogic Logic => sheet.Logic;

    /// <param name="dateInput">The name of the input that dates the form, if the page has one.</param>
    public static string Of(Sheet sheet, string? dateInput, LocalDate today)
    {
        var buffer = new ArrayBufferWriter<byte>();

        // It goes into an attribute, which the page encodes.
        using (var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            new SheetRules(sheet, json).Write(dateInput, today);
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private void Write(string? dateInput, LocalDate today)
    {
        json.WriteStartObject();
        Text("order", $"{sheet.Reader.Order}".ToLowerInvariant());
        Text("now", LocalDateTimePattern.GeneralIso.Format(Logic.Now));
        Text("today", today.Iso());
        Text("latest", sheet.Today?.Iso());
        Text("dateInput", dateInput);
        List("heading", sheet.Heading, WriteInput);
        List("items", sheet.Lines, WriteItem);
        List("checks", Logic.Definition.Checks, check =>
        {
            Text("id", check.Id);
            Write("require", check.Require);
        });
        List("references", _references, WriteReference);
        json.WriteEndObject();
    }

    private void WriteInput(SheetLine line)
    {
        var item = line.Item;
        Text("name", line.Name);
        Text("type", $"{item.Type}".ToLowerInvariant());
        Flag("partial", item.IsPartial);
        if (line.IsAsked && item.Options.Count == 0 && (!item.IsFreeText || item.Shape is not null))
        {
            Text("expected", TypedValues.Expected(item, sheet.Reader.Order));
        }
    }

    private void WriteItem(SheetLine line)
    {
        var (item, stored) = (line.Item, sheet.Stored.ValueOf(line.Item.Id));
        WriteInput(line);
        Text("id", item.Id);
        Text("unit", item.Unit);
        Write("showIf", item.ShowIf);
        Write("formula", item.IsCalculated ? item.Formula : null);
        Flag("erased", stored is { Plain: null });
        Flag("kept", stored is not null && !line.IsEdited);
        if (line.IsAsked && sheet.IsOnPage(item))
        {
            // A protocol's own pattern is in .NET's dialect, so only the server judges it.
            Text("pattern", item.Shape?.Format is null ? null : item.Shape.Pattern);
            Write("limits", item.Limits);
        }
        else if (stored?.Plain is not null)
        {
            Texts("fixed", TypedValues.Write(item, stored, DateOrder.Ymd));
            Text("quote", item.Show(stored));
        }
        if (item.IsRetired)
        {
            return;
        }

        var isAnswerable = item is { IsHidden: false, IsEntered: true };
        Write("expect", Doubt.ExpectedOf(item));
        Flag("explained", !line.IsAsked && line.Answer.Reason is not null);
        Text(Check.Range, Doubt.ExpectedOf(item) == Limits.None ? null : Doubt.TextOf(Check.Range, item));
        Text(Check.Required, isAnswerable && item.IsRequired ? Doubt.TextOf(Check.Required, item) : null);
        Text(Check.Hidden, isAnswerable && item.ShowIf is not null ? Doubt.TextOf(Check.Hidden, item) : null);
    }

    /// <summary>An item of this form is read from the page. Anything else stays as it is while one types.</summary>
    private void WriteReference(Reference reference)
    {
        Text("text", $"{reference}");
        if (Logic.IsOwn(reference))
        {
            Text("item", reference.Name);
            Text("code", reference.Code);
            return;
        }
        var value = Logic.ValueOf(reference);
        Text("read", Logic.Read(reference).Text);
        Flag("blank", value is null);
        Flag("erased", value is { Plain: null });
    }

    private void Write(string name, Expression? expression)
    {
        if (expression is null)
        {
            return;
        }
        _references.UnionWith(expression.References);
        json.WriteStartObject(name);
        Texts("names", expression.References.Select(reference => $"{reference}"));
        json.WritePropertyName("tree");

        // The check would refuse a tree that is more than 64 levels deep.
        json.WriteRawValue(expression.ToJson(), skipInputValidation: true);
        json.WriteEndObject();
    }

    private void Write(string name, Limits limits)
    {
        if (limits != Limits.None)
        {
            json.WriteStartObject(name);
            Text("min", limits.Min is null ? null : Limits.Show(limits.Min));
            Text("max", limits.Max is null ? null : Limits.Show(limits.Max));
            json.WriteEndObject();
        }
    }

    private void List<T>(string name, IEnumerable<T> members, Action<T> writeProperties)
    {
        json.WriteStartArray(name);
        foreach (var member in members)
        {
            json.WriteStartObject();
            writeProperties(member);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void Texts(string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }
        json.WriteEndArray();
    }

    private void Text(string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    private void Flag(string name, bool isSet)
    {
        if (isSet)
        {
            json.WriteBoolean(name, true);
        }
    }
}
