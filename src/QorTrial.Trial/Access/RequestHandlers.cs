using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Storage;
using QorTrial.Domain;
using Wolverine;
using Wolverine.Marten.Publishing;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;

namespace QorTrial.Trial.Access;

/// <summary>Handles one kind of request that is internal. It is a singleton, so it keeps no request's state.</summary>
internal interface IRequestHandler<in TRequest, TAnswer>
    where TRequest : Request<TAnswer>
    where TAnswer : class
{
    /// <param name="session">Whatever is sent through the bus is stored when this session is saved.</param>
    Task<Outcome<TAnswer>> HandleAsync(
        TRequest request,
        IDocumentSession session,
        IMessageBus bus,
        CancellationToken cancellation
    );
}

internal static class RequestHandlers
{
    public static void AddRequestHandler<TRequest, TAnswer, THandler>(this IServiceCollection services)
        where TRequest : Request<TAnswer>
        where TAnswer : class
        where THandler : class, IRequestHandler<TRequest, TAnswer>
    {
        services.AddSingleton<IRequestHandler<TRequest, TAnswer>, THandler>();
        services.ConfigureWolverine(options => options.AddMessageHandler(new Glue<TRequest, TAnswer>()));
    }

    /// <summary>Wolverine generates the code around public handlers only. This stands in for that code.</summary>
    private sealed class Glue<TRequest, TAnswer> : MessageHandler<TRequest>
        where TRequest : Request<TAnswer>
        where TAnswer : class
    {
        protected override async Task HandleAsync(
            TRequest message,
            MessageContext context,
            CancellationToken cancellation
        )
        {
            var services = context.Runtime.Services;
            await using var session = services.GetRequiredService<OutboxedSessionFactory>().OpenSession(context);
            var handler = services.GetRequiredService<IRequestHandler<TRequest, TAnswer>>();
            await context.EnqueueCascadingAsync(await handler.HandleAsync(message, session, context, cancellation));
        }
    }
}
