using System.Reflection;
using JasperFx;
using JasperFx.CodeGeneration;
using Npgsql;
using Wolverine;
using Wolverine.ErrorHandling;

namespace QorTrial.Application.Storage;

/// <summary>How Wolverine runs handlers and keeps timers.</summary>
public static class MessagingConfiguration
{
    /// <summary>True when another transaction got there first, so that deciding again may succeed.</summary>
    public static bool IsWriteConflict(Exception failure) =>
        failure
            is ConcurrencyException
                or Marten.Exceptions.ExistingStreamIdCollisionException
                or DocumentAlreadyExistsException
                or PostgresException
                {
                    SqlState: PostgresErrorCodes.UniqueViolation
                        or PostgresErrorCodes.DeadlockDetected
                        or PostgresErrorCodes.SerializationFailure
                }
        || (failure.InnerException is { } inner && IsWriteConflict(inner));

    internal static void Apply(WolverineOptions options, Assembly handlers, bool onlyNode)
    {
        options.ServiceName = "qortrial";
        options.ApplicationAssembly = handlers;

        // ops/codegen writes the handlers' glue into Internal/Generated; compiling it at each start would take twice as
        // long.
        options.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;

        options.Durability.Mode = onlyNode ? DurabilityMode.Solo : DurabilityMode.Balanced;
        options.Durability.ScheduledJobFirstExecution = TimeSpan.FromMilliseconds(500);
        options.Durability.ScheduledJobPollingTime = TimeSpan.FromSeconds(1);

        // With these periods, a dead node's work is taken over within seconds, whereas the defaults take a minute or
        // two. A node that was only slow joins again.
        options.Durability.FirstHealthCheckExecution = TimeSpan.FromMilliseconds(500);
        options.Durability.HealthCheckPollingTime = options.Durability.OrphanedMessageSweepPollingTime =
            TimeSpan.FromSeconds(2);
        options.Durability.CheckAssignmentPeriod = TimeSpan.FromSeconds(5);
        options.Durability.StaleNodeTimeout = TimeSpan.FromSeconds(10);

        // Leader elections are not traced, because they would fill the traces. Exceptions are not either, because their
        // messages may quote trial data.
        options.Durability.NodeAssignmentHealthCheckTracingEnabled = options.Tracking.RecordExceptionsOnSpans = false;
        // Count the messages seldom. Wolverine reads them all to count them, and a large study has hundreds of
        // thousands of timers.
        options.Durability.UpdateMetricsPeriod = TimeSpan.FromMinutes(1);

        // Each poll takes this many timers. Many windows close at midnight, and with the default of 100 a large study's
        // timers would take minutes to fire.
        options.Durability.RecoveryBatchSize = 2000;
        options.Policies.UseDurableLocalQueues();

        options
            .OnException(IsWriteConflict, "write conflict")
            .RetryWithCooldown([.. Enumerable.Range(2, 8).Select(power => TimeSpan.FromMilliseconds(1 << power))])
            .WithFullJitter()
            .Then.ScheduleRetryIndefinitely(TimeSpan.FromSeconds(5));

        // A timer is never given up. This does not apply to a request, whose sender hears of the failure.
        options
            .OnAnyException()
            .ScheduleRetryIndefinitely(TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(30), TimeSpan.FromMinutes(5));
    }
}
