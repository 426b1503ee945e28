using NodaTime;
using QorTrial.Application.Imports.Rows;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Tables;

namespace QorTrial.Application.Imports.Reading;

/// <summary>A table of participants, one a row.</summary>
internal sealed class EntryColumns : IImportColumns
{
    public static readonly string[] Names =
    [
        "id",
        "participant",
        "site",
        "screenedOn",
        "consentedOn",
        "enrolledOn",
        "withdrawnOn",
        "withdrawalReason",
    ];

    private readonly ImportTable table;
    private readonly TableReader reader;
    private readonly int? id,
        site,
        screened,
        consented,
        enrolled,
        withdrawn,
        withdrawalReason,
        withdrawalNote,
        reinstated,
        ineligible,
        reason;
    private readonly ValueColumns fields;
    private readonly List<(string Name, int? Date, int? Planned)> milestones;
    private readonly Vocabulary withdrawalReasons;

    public EntryColumns(ImportTable table)
    {
        (this.table, reader) = (table, table.Reader);
        id = reader.Require("id", "participant", "participantId") is { } column
            ? table.Take(column, RowOrigin.IdColumn)
            : null;
        (site, screened, consented, enrolled) = (
            table.Take("site"),
            table.Take("screenedOn"),
            table.Take("consentedOn"),
            table.Take("enrolledOn")
        );
        (withdrawn, withdrawalReason) = (table.Take("withdrawnOn"), table.Take("withdrawalReason"));
        (withdrawalNote, reinstated, ineligible) = (
            table.Take("withdrawalNote"),
            table.Take("reinstatedOn"),
            table.Take("enrolledIneligible")
        );
        fields = ValueColumns.OfFields(table);
        var versions = table.Study.Versions;
        milestones =
        [
            .. versions
                .SelectMany(protocol => protocol.Milestones)
                .Distinct()
                .Select(name => (name, table.TakeOwn(name), table.Take($"{name}_planned"))),
        ];
        withdrawalReasons = new(
            "reason",
            versions.SelectMany(protocol => protocol.WithdrawalReasons).Select(known => (known.Id, known.Text))
        );
        reason = table.Take("reason");
    }

    public void ReadRow()
    {
        var participant = table.ReadId(id!.Value);
        var at = table.Sites.Read(reader, site) ?? (site is null && table.Sites.Ids is [var only] ? only : null);
        var row = new EntryRow(reader.Row, participant ?? "", at, Date(screened), Date(consented), Date(enrolled))
        {
            Fields = fields.Read(),
            Milestones = ReadMilestones(),
            Withdrawal = ReadWithdrawal(),
            EnrolledIneligible = table.SaysYes(ineligible),
            Reason = table.ReadWords(reason) ?? table.Settings.Reason,
            IsFlawed = table.IsRowFlawed,
        };
        var rows = participant is null ? null : table.RowsOf(participant);
        if (rows is [var earlier])
        {
            reader.Fault(
                id.Value,
                $"Row {earlier.Row} already holds {Quote.Of(earlier.Participant)}. A participant has one row."
            );
        }
        else
        {
            rows?.Add(row);
        }
    }

    private LocalDate? Date(int? column) => column is { } given ? reader.Date(given) : null;

    private bool IsBlank(int? column) => column is not { } given || reader.IsBlank(given);

    private List<(string, MilestoneDate)> ReadMilestones()
    {
        List<(string, MilestoneDate)> given = [];
        foreach (var (name, dateColumn, plannedColumn) in milestones)
        {
            var planned = plannedColumn is { } column && reader.YesNo(column) == true;
            if (dateColumn is { } dated && DateCells.Written(reader, dated, planned)?.Date is { } date)
            {
                given.Add((name, new(date, planned)));
            }
            else if (planned && IsBlank(dateColumn))
            {
                reader.Faults.Add(reader.Row, table.HeaderOf(name), "A planned milestone needs its date.");
            }
        }

        return given;
    }

    private GivenWithdrawal? ReadWithdrawal()
    {
        var (date, why, note, back) = (
            Date(withdrawn),
            withdrawalReasons.Read(reader, withdrawalReason),
            table.ReadWords(withdrawalNote),
            Date(reinstated)
        );
        if (IsBlank(withdrawn) && IsBlank(withdrawalReason) && note is null && IsBlank(reinstated))
        {
            return null;
        }

        foreach (
            var (name, _) in new[]
            {
                (Name: "withdrawnOn", Column: withdrawn),
                (Name: "withdrawalReason", Column: withdrawalReason),
            }.Where(needed => IsBlank(needed.Column))
        )
        {
            reader.Faults.Add(reader.Row, table.HeaderOf(name), "A withdrawal needs both its date and its reason.");
        }

        return date is { } on && why is not null ? new(on, why, note, back) : null;
    }
}
