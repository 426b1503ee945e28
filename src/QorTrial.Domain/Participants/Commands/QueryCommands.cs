using FluentValidation;
using QorTrial.Application.Access;
using QorTrial.Domain.Monitoring;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>A step in the exchange about one query.</summary>
public abstract record QueryCommand(string Query) : MatterCommand
{
    public sealed override string? FindKey() => KeyIn(Query);

    public sealed override Refusal NotFound() => Refusal.NotFound("query", $"There is no query {Quote.Of(Query)}.");

    public sealed override string? SiteIn(Participant participant) => In(participant)?.Site;

    public DataQuery? In(Participant participant) => participant.Queries.Find(query => query.Id == Query);

    internal sealed override Decision Decide(Casebook casebook) =>
        In(casebook.Participant) is { } query ? Decide(query.Messages[^1]) : NotFound();

    private protected abstract Decision Decide(QueryMessage last);
}

/// <summary>The site's answer, or an addition to it. A value that was wrong is corrected apart from this.</summary>
public sealed record AnswerQuery(string Query, string Text) : QueryCommand(Query)
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<AnswerQuery>(rules => rules.RuleFor(command => command.Text).RequiredText());

    private protected override Decision Decide(QueryMessage last) =>
        last.State switch
        {
            QueryState.Closed => Refusal.Conflict("query-closed", "query", "This query has been closed."),
            QueryState.Answered when last.Text == Text => Decision.Nothing,
            _ => new QueryAnswered(Query, Text),
        };
}

/// <summary>The monitor asks again, whatever the query's state.</summary>
public sealed record ReopenQuery(string Query, string Text) : QueryCommand(Query)
{
    internal override Right Right => Right.Query;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<ReopenQuery>(rules => rules.RuleFor(command => command.Text).RequiredText());

    private protected override Decision Decide(QueryMessage last) =>
        (last.State, last.Text) == (QueryState.Open, Text) ? Decision.Nothing : new QueryReopened(Query, Text);
}

/// <summary>The monitor ends the exchange, answered or not.</summary>
public sealed record CloseQuery(string Query, string? Note = null) : QueryCommand(Query)
{
    internal override Right Right => Right.Query;

    internal override bool IsStoppedByLock => false;

    internal override IValidator Shape =>
        Shapes.Of<CloseQuery>(rules => rules.RuleFor(command => command.Note).OptionalText());

    private protected override Decision Decide(QueryMessage last) =>
        last.State != QueryState.Closed ? new QueryClosed(Query, FreeText.Optional(Note))
        : last.Text == FreeText.Optional(Note)?.Value ? Decision.Nothing
        : Refusal.Conflict("query-closed", "query", "This query has been closed.");
}
