using System.Collections.Immutable;
using NodaTime;

namespace QorTrial.Domain.Monitoring;

public enum QueryState
{
    /// <summary>Waits for the site.</summary>
    Open,

    /// <summary>Waits for the monitor.</summary>
    Answered,
    Closed,
}

/// <summary>
/// What a query asks about: a field, a visit, a form or one item of it; or, with none of these, the whole record.
/// </summary>
public sealed record QuerySubject(string? Field, string? Visit, string? Instrument, string? Item);

/// <param name="State">The state that it left the query in.</param>
public sealed record QueryMessage(QueryState State, string? Text, Instant At);

/// <summary>A monitor's question about the data, and the exchange that followed, oldest first.</summary>
/// <param name="Site">The site that collected what is asked about.</param>
public sealed record DataQuery(string Id, string Site, QuerySubject Subject, ImmutableList<QueryMessage> Messages)
{
    public QueryState State => Messages[^1].State;
}
