using QorTrial.Domain.Logic;

namespace QorTrial.Domain.Forms;

/// <summary>What should hold among a form's values. One that is false raises a query, and refuses nothing.</summary>
internal sealed record Check(string Id, Expression Require, string Text)
{
    /// <summary>The ids of the queries that an item raises by itself. No check may have one of them.</summary>
    public const string Range = "range",
        Required = "required",
        Hidden = "hidden";
}
