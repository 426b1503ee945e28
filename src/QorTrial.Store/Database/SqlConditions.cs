namespace QorTrial.Store.Database;

/// <summary>A where clause and its values. The SQL is always ours; users' values go in as parameters.</summary>
internal sealed class SqlConditions
{
    private readonly List<string> conditions = [];
    private readonly List<object> values = [];

    public string Sql => string.Join(" and ", conditions);

    /// <summary>Read this after the statement has been put together, since that may add parameters.</summary>
    public object[] Values => [.. values];

    /// <summary>Gives the placeholder that stands for the value, such as <c>$2</c>.</summary>
    public string Parameter(object value)
    {
        values.Add(value);
        return $"${values.Count}";
    }

    /// <summary>Adds nothing if the value is null.</summary>
    /// <param name="condition">Gets the value's placeholder.</param>
    public SqlConditions Add(Func<string, string> condition, object? value)
    {
        if (value is not null)
        {
            conditions.Add(condition(Parameter(value)));
        }

        return this;
    }
}
