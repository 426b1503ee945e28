using System.Net.Sockets;
using Microsoft.AspNetCore.WebUtilities;
using Npgsql;
using QorTrial.Application.Storage;
using QorTrial.Web.Http;

namespace QorTrial.Web.Hosting;

/// <summary>
/// Gives a problem document to every failure that has none: exceptions, and the framework's bare status codes.
/// </summary>
internal sealed partial class FailureMiddleware(RequestDelegate next, ILogger<FailureMiddleware> logger)
{
    private const int OutageLogMilliseconds = 10_000;

    /// <summary>An outage fails every request, and one line now and then says enough.</summary>
    private long nextOutageLog;

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await Bare(context).ExecuteAsync(context);
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The caller has gone, and nobody is left to answer.
        }
        catch (Exception failure) when (!context.Response.HasStarted)
        {
            await Of(failure, context).ExecuteAsync(context);
        }
    }

    private static Problem Bare(HttpContext context) =>
        context.Response.StatusCode switch
        {
            404 => Problem.Of(404, "not-found", "path", "There is no such route. /openapi/v1.json lists them."),
            405 => Problem.Of(
                405,
                "method-not-allowed",
                "method",
                $"This route takes {context.Response.Headers.Allow}."
            ),
            var status => Problem.Of(status, "bad-request", "request", ReasonPhrases.GetReasonPhrase(status)),
        };

    /// <summary>
    /// A full disk is among the transient failures. A database that is read-only is in the middle of a failover.
    /// </summary>
    private static bool IsDatabaseDown(Exception failure) =>
        failure
            is NpgsqlException { IsTransient: true }
                or PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction }
                or SocketException
        || (failure.InnerException is { } inner && IsDatabaseDown(inner));

    private Problem Of(Exception failure, HttpContext context)
    {
        if (failure is BadHttpRequestException bad)
        {
            return Problem.Of(bad.StatusCode, bad.StatusCode == 413 ? "too-large" : "bad-request", "body", bad.Message);
        }

        if (MessagingConfiguration.IsWriteConflict(failure))
        {
            return Problem.Of(
                409,
                "concurrent-change",
                "request",
                "Others are changing the same record. Nothing was stored; send the request again."
            );
        }

        if (IsDatabaseDown(failure))
        {
            if (Environment.TickCount64 >= nextOutageLog)
            {
                nextOutageLog = Environment.TickCount64 + OutageLogMilliseconds;
                LogOutage(failure.GetBaseException().Message);
            }

            context.Response.Headers.RetryAfter = "5";
            return Problem.Of(
                503,
                "unavailable",
                "database",
                "The database is not available. Send the request again, with the same Idempotency-Key if it had one."
            );
        }

        LogFailure(failure, context.GetEndpoint()?.DisplayName, context.TraceIdentifier);
        return Problem.Of(
            500,
            "server-error",
            "request",
            $"The server failed. Its log has the cause, under {context.TraceIdentifier}."
        );
    }

    [LoggerMessage(LogLevel.Error, "Requests are refused because of the database: {Cause}")]
    private partial void LogOutage(string cause);

    [LoggerMessage(LogLevel.Error, "{Route} failed ({Request}).")]
    private partial void LogFailure(Exception failure, string? route, string request);
}
