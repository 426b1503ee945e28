using NodaTime;
using QorTrial.Domain;
using QorTrial.Domain.Forms;
using QorTrial.Domain.Instruments;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Protocols;

namespace QorTrial.Web.Pages.Items;

/// <summary>
/// Decides what each item of a page holds. A page posts what it began with, so an item that the user left alone takes
/// whatever is on the server by now, and one that both they and a colleague changed is a conflict.
/// </summary>
/// <param name="siteOrder">The order of dates, unless the page says in which it was shown.</param>
internal sealed class LineReader(FormInput input, DateOrder siteOrder)
{
    public const string OrderName = "dateOrder";

    private static readonly Item AnyDate = new("", "", FieldType.Date, Limits.None);

    public LineReader(FormInput input, Casebook casebook)
        : this(input, casebook.Study.Latest.FindSite(casebook.Participant.Site)!.DateOrder) { }

    public FormInput Input => input;

    public DateOrder Order { get; } =
        Enum.GetValues<DateOrder>()
            .Where(order => $"{order}" == input.Text(OrderName))
            .DefaultIfEmpty(siteOrder)
            .First();

    /// <summary>The inputs of the unfinished form that the page goes on with, if there is one.</summary>
    public IReadOnlyDictionary<string, string[]>? Unfinished { get; init; }

    /// <summary>
    /// True unless the page changes something that is stored. If an unfinished form was discarded meanwhile, what the
    /// page holds then stays.
    /// </summary>
    public bool IsFirstEntry { get; init; }

    /// <summary>What a <c>DateBox</c> posted; null if it is blank or cannot be read.</summary>
    public LocalDate? OptionalDate(string name) =>
        Dates.Parse(TypedValues.Read(AnyDate, input.All(name), Order, out _)?.Text ?? "");

    /// <summary>A date that is blank or cannot be read is noted as a fault.</summary>
    public LocalDate Date(string name) =>
        Dates.Parse(TypedValues.Read(AnyDate, input.All(name), Order, out var fault)?.Text ?? "")
        ?? input.Fail(name, fault ?? "Enter a date.", default(LocalDate));

    /// <param name="suggested">What a page that is opened with no answer shows.</param>
    /// <param name="takesReason">False for an input that is no item of the form.</param>
    public SheetLine Read(
        Item item,
        string name,
        FieldValue? stored,
        string? storedReason = null,
        FieldValue? suggested = null,
        bool takesReason = true
    )
    {
        TypedAnswer Of(FieldValue? value, string? reason) =>
            new(item, TypedValues.Write(item, value, Order), reason, Order);

        var (recorded, reasonName) = (Of(stored, storedReason), takesReason ? SheetLine.ReasonNameOf(item) : "");
        var line = new SheetLine(item, name, recorded, recorded.State, IsEdited: false);
        if (!line.IsAsked)
        {
            return line;
        }

        var server = recorded;
        if (Unfinished is not null)
        {
            server = new(
                item,
                Unfinished.GetValueOrDefault(name, []),
                Unfinished.GetValueOrDefault(reasonName)?[0],
                Order
            );
            server = server.Value is null ? server : Of(server.Value, server.Reason);
        }
        var mine =
            input.IsPosted ? new(item, input.All(name), takesReason ? input.Text(reasonName) : null, Order)
            : server.State == "" && suggested is not null ? Of(suggested, null)
            : server;
        var was = input.Posted[$"was.{name}"].FirstOrDefault() is { } posted ? TypedValues.Clean(posted) : null;
        var differs = input.IsPosted && (Unfinished is not null || !IsFirstEntry) && mine.State != server.State;
        var answer = differs && mine.State == (was ?? "") ? server : mine;
        return new(item, name, answer, server.State, answer.State != recorded.State)
        {
            IsColleagues = answer != mine,
            Conflict =
                differs && answer == mine && was is not null && was != server.State
                    ? $"Since you opened the page, a colleague has {Told(item, server)}. Go on again to keep yours, or change it."
                    : null,
        };
    }

    private static string Told(Item item, TypedAnswer answer) =>
        answer switch
        {
            { Value: { } value } => $"answered {Quote.Of(item.Show(value))}",
            { Portable: [var text, ..] } => $"typed {Quote.Of(text)}",
            { Reason: { } reason } => $"marked this as missing ({reason})",
            _ => "cleared this",
        };
}
