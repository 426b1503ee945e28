using System.Globalization;
using QorTrial.Application.Access;
using QorTrial.Application.Past;
using QorTrial.Application.Storage;
using QorTrial.Application.Tables;
using QorTrial.Application.Views;
using QorTrial.Domain;
using QorTrial.Web.Http;
using Wolverine;

namespace QorTrial.Web.Api;

/// <summary>
/// One API request as a route sees it: who asks, about what, and the ways on to handlers and queries.
/// </summary>
internal sealed class ApiCall(HttpContext http)
{
    public Caller Caller => ((CallerIdentity)http.User.Identity!).Caller;

    public CancellationToken Aborted => http.RequestAborted;

    public static ValueTask<ApiCall?> BindAsync(HttpContext context) => ValueTask.FromResult<ApiCall?>(new(context));

    public static IResult Answer<T>(Outcome<T> outcome, int status = StatusCodes.Status200OK)
        where T : class =>
        outcome.IsRefused
            ? Problem.Of(outcome.Refusal)
            : outcome.Value as IResult ?? Results.Json<object>(outcome.Value, TrialJson.Options, statusCode: status);

    public string Route(string name) => (string)http.Request.RouteValues[name]!;

    /// <summary>Null when the parameter is absent or empty.</summary>
    public string? Query(string name) => http.Request.Query[name].ToString() is { Length: > 0 } value ? value : null;

    public Refusal? Query(string name, out int? value)
    {
        value = int.TryParse(Query(name), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
        return value is null && Query(name) is { } text
            ? Refusal.Invalid(name, $"Expected a whole number, not {Quote.Of(text)}.")
            : null;
    }

    public Refusal? Query<T>(string name, out T? value)
        where T : struct, Enum
    {
        value = Enum.GetValues<T>().Cast<T?>().FirstOrDefault(known => known!.Value.Name() == Query(name));
        return value is null && Query(name) is { } text
            ? Refusal.Unknown(name, text, JsonShape.NamesOf(typeof(T)))
            : null;
    }

    public Outcome<Paging> Paging() =>
        Query("limit", out var limit) ?? Application.Views.Paging.Of(Query("cursor"), limit);

    /// <summary>
    /// Reads from the route's study, within what the caller may see of it, and as of <c>?asOf=</c> on a route that
    /// takes it.
    /// </summary>
    public async Task<IResult> ReadAsync<T>(Func<StudyScope, Task<Outcome<T>>> read, Right right = Right.Read)
        where T : class
    {
        var scope = await Service<Gate>().OpenAsync(Caller, Route("study"), right);
        scope = await scope.Then(present => Service<PastScopes>().AtAsync(present, Query(PastScopes.Field), Aborted));
        return Answer(await scope.Then(read));
    }

    /// <summary>A study-wide read, narrowed by <c>?site=</c>, <c>?visit=</c> and <c>?instrument=</c>.</summary>
    public Task<IResult> SelectAsync<T>(Func<Selection, Task<Outcome<T>>> read)
        where T : class =>
        ReadAsync(scope => Selection.Of(scope, Query("site"), Query("visit"), Query("instrument")).Then(read));

    public Task<IResult> ListAsync<T>(Func<Selection, Paging, Task<Outcome<Page<T>>>> list) =>
        SelectAsync(selection => Paging().Then(paging => list(selection, paging)));

    /// <summary>Makes a request of the JSON body, and has Wolverine handle it.</summary>
    public Task<IResult> SendJsonAsync<TBody, TAnswer>(Func<TBody, Request<TAnswer>> requestOf, int status)
        where TBody : class
        where TAnswer : class => SendAsync(body => RequestBody.Parse<TBody>(body).Select(requestOf), status);

    /// <summary>The same for a body that is a table, with the options that the query gives for reading it.</summary>
    public Task<IResult> SendTableAsync<TAnswer>(Func<byte[], TableOptions, Request<TAnswer>> requestOf)
        where TAnswer : class =>
        SendAsync(file => TableOptions.Parse(Query).Select(options => requestOf(file, options)), 200);

    /// <summary>A read whose question is the JSON body.</summary>
    public Task<IResult> ReadJsonAsync<TBody, T>(Func<StudyScope, TBody, Outcome<T>> read, Right right)
        where TBody : class
        where T : class =>
        ReadAsync(
            async scope =>
            {
                var body = await RequestBody.ReadAsync(http.Request);
                var parsed = body.Refusal ?? RequestBody.Parse<TBody>(body.Value);
                return parsed.Refusal ?? read(scope, parsed.Value!);
            },
            right
        );

    public async Task<IResult> SendAsync<TAnswer>(Func<byte[], Outcome<Request<TAnswer>>> requestOf, int status)
        where TAnswer : class
    {
        var body = await RequestBody.ReadAsync(http.Request);
        return body.IsRefused
            ? Problem.Of(body.Refusal)
            : await Service<IdempotentSender>()
                .SendAsync(http.Request, body.Value, status, async idempotency =>
                    Answer(
                        await requestOf(body.Value)
                            .Then(request =>
                                Service<IMessageBus>()
                                    .InvokeAsync<Outcome<TAnswer>>(request with { Idempotency = idempotency }, Aborted)
                            ),
                        status
                    )
                );
    }

    private T Service<T>()
        where T : notnull => http.RequestServices.GetRequiredService<T>();
}
