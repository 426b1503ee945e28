using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using NodaTime;
using QorTrial.Application.Past;
using QorTrial.Application.Views;
using QorTrial.Domain.Protocols;
using QorTrial.Domain.Schedules;
using QorTrial.Web.Http;

namespace QorTrial.Web.Api;

/// <summary>
/// The OpenAPI document and its browsable page. Routes read their own input, so they describe it through the methods
/// here.
/// </summary>
internal static class ApiDescription
{
    public const string PagePath = "/docs";

    private static readonly Dictionary<Type, (JsonSchemaType Type, string? Format, string? Description)> Scalars = new()
    {
        [typeof(LocalDate)] = (JsonSchemaType.String, "date", "A site-local date."),
        [typeof(Instant)] = (JsonSchemaType.String, "date-time", "In UTC."),
        [typeof(JsonElement)] = (JsonSchemaType.Object, null, "Its members depend on the event's type."),
        [typeof(Moment)] = (JsonSchemaType.String, null, $"Either {Moment.Expected}."),
        [typeof(FieldValue)] = (
            JsonSchemaType.String | JsonSchemaType.Number | JsonSchemaType.Boolean | JsonSchemaType.Array,
            null,
            "As the type of the field or item requires. A list holds the codes of the ticked options."
        ),
    };

    public static void AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options =>
            options
                .AddDocumentTransformer((document, _, _) => Done(() => Describe(document)))
                .AddOperationTransformer(DescribeAsync)
                .AddSchemaTransformer((schema, context, _) => Done(() => Describe(schema, context.JsonTypeInfo)))
        );

    public static void UseApiPage(this WebApplication app)
    {
        app.UseWhen(
            context => context.Request.Path.StartsWithSegments(PagePath),
            page =>
                page.Use(
                    (context, next) =>
                    {
                        context.Response.Headers.ContentSecurityPolicy =
                            "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
                            + "frame-ancestors 'none'";
                        return next(context);
                    }
                )
        );
        app.UseSwaggerUI(page =>
        {
            (page.RoutePrefix, page.DocumentTitle) = (PagePath.TrimStart('/'), "QorTrial API");
            page.SwaggerEndpoint("/openapi/v1.json", "QorTrial");
        });
    }

    public static RouteHandlerBuilder Takes<TBody>(this RouteHandlerBuilder route, params string[] contentTypes) =>
        route.WithMetadata(new Body(typeof(TBody), contentTypes.Length == 0 ? ["application/json"] : contentTypes));

    public static RouteHandlerBuilder WithQuery(
        this RouteHandlerBuilder route,
        string name,
        string description,
        JsonSchemaType type = JsonSchemaType.String
    ) => route.WithMetadata(new QueryParameter(name, description, type));

    public static RouteHandlerBuilder Paged<TItem>(this RouteHandlerBuilder route) =>
        route
            .WithQuery("cursor", "The `next` of the previous page.")
            .WithQuery(
                "limit",
                $"Items on a page: {Paging.DefaultLimit} by default, up to {Paging.MaxLimit}.",
                JsonSchemaType.Integer
            )
            .Produces<Page<TItem>>();

    public static RouteHandlerBuilder AsOf(this RouteHandlerBuilder route) =>
        route.WithQuery(
            PastScopes.Field,
            "An instant, an event's sequence or a data cut's name: "
                + "answer from what had been recorded by then, with that moment as now."
        );

    public static RouteHandlerBuilder BySite(this RouteHandlerBuilder route) =>
        route.WithQuery("site", "Only this site.");

    public static RouteHandlerBuilder BySiteAndForm(this RouteHandlerBuilder route) =>
        route.BySite().WithQuery("visit", "Only this visit.").WithQuery("instrument", "Only this instrument.");

    private static Task Done(Action action)
    {
        action();
        return Task.CompletedTask;
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new()
        {
            Title = "QorTrial",
            Version = "v1",
            Description = "An event-sourced backend for multi-site clinical trials.",
        };
        document.Servers = [];
        document.AddComponent(
            "bearer",
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
        );
        document.Security = [new() { [new OpenApiSecuritySchemeReference("bearer", document)] = [] }];
    }

    private static void Describe(OpenApiSchema schema, JsonTypeInfo info)
    {
        if (Scalars.TryGetValue(Nullable.GetUnderlyingType(info.Type) ?? info.Type, out var scalar))
        {
            (schema.Type, schema.Format, schema.Description) = scalar;
        }
        else if (info.Kind == JsonTypeInfoKind.Dictionary && Scalars.TryGetValue(info.ElementType!, out var value))
        {
            schema.AdditionalProperties = new OpenApiSchema
            {
                Type = value.Type | JsonSchemaType.Null,
                Format = value.Format,
                Description = value.Description,
            };
        }

        // The generator takes every constructor parameter as required, also one that answers leave out.
        foreach (
            var property in info.Properties.Where(property =>
                property.AttributeProvider?.IsDefined(typeof(JsonIgnoreAttribute), inherit: true) == true
            )
        )
        {
            schema.Required?.Remove(property.Name);
        }
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        static OpenApiParameter Parameter(
            string name,
            ParameterLocation place,
            string? description,
            JsonSchemaType type = JsonSchemaType.String
        ) =>
            new()
            {
                Name = name,
                In = place,
                Required = place == ParameterLocation.Path,
                Description = description,
                Schema = new OpenApiSchema { Type = type },
            };

        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        operation.Parameters =
        [
            .. context
                .Description.RelativePath!.Split('/')
                .Where(part => part.StartsWith('{'))
                .Select(part => Parameter(part[1..^1], ParameterLocation.Path, null)),
            .. metadata
                .OfType<QueryParameter>()
                .Select(query => Parameter(query.Name, ParameterLocation.Query, query.Description, query.Type)),
        ];
        if (metadata.OfType<Body>().FirstOrDefault() is { } body)
        {
            var schema = await context.GetOrCreateSchemaAsync(body.Type, null, cancellation);
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = body.ContentTypes.ToDictionary(type => type, _ => new OpenApiMediaType { Schema = schema }),
            };
            operation.Parameters.Add(
                Parameter(
                    IdempotentSender.Header,
                    ParameterLocation.Header,
                    "A repeated key returns the first answer and appends nothing."
                )
            );
        }

        context.Document!.AddComponent(
            nameof(Problem),
            await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation)
        );
        operation.Responses!["4XX"] = new OpenApiResponse
        {
            Description = "Refused. Nothing was stored.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Problem.ContentType] = new()
                {
                    Schema = new OpenApiSchemaReference(nameof(Problem), context.Document),
                },
            },
        };
    }

    private sealed record Body(Type Type, string[] ContentTypes);
}
