using System.CommandLine;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Commands;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Promises;

/// <summary>A program that was written against a release keeps working.</summary>
[Collection<SharedServer>]
public sealed class ReleasedInterfaceTests(TrialServer server)
{
    private static readonly Baseline Types = new("types.txt");
    private static readonly Baseline Routes = new("routes.txt");
    private static readonly Baseline Commands = new("commands.txt");

    [Fact]
    public void Every_released_type_and_member_is_still_there() => Types.AssertKeptBy(PublicTypes.Lines());

    [Fact]
    public async Task Every_released_route_is_still_there_with_its_parameters_and_fields() =>
        Routes.AssertKeptBy(await RouteLinesAsync());

    [Fact]
    public void Every_released_command_is_still_there_with_its_flags() =>
        Commands.AssertKeptBy(CommandLines("qortrial", CommandLine.CreateRoot()));

    /// <summary>The Razor compiler makes every component public, so components cannot follow this rule.</summary>
    [Fact]
    public void A_new_type_is_internal()
    {
        var released = Types.Read().Select(line => line.Split(' ', ':')[1]);
        var present = PublicTypes
            .Assemblies.SelectMany(PublicTypes.In)
            .Where(type => !type.IsAssignableTo(typeof(IComponent)) && type.Name != "_Imports");

        Assert.Empty(present.Select(type => type.FullName).Except(released));
    }

    [Fact(Explicit = true)]
    public async Task Record_the_release_of_this_interface()
    {
        Types.Add(PublicTypes.Lines());
        Routes.Add(await RouteLinesAsync());
        Commands.Add(CommandLines("qortrial", CommandLine.CreateRoot()));
    }

    private static IEnumerable<string> CommandLines(string path, Command command)
    {
        var options = command.Options.SelectMany(
            option => option.Aliases.Prepend(option.Name),
            (option, name) => Offers($"{name}{(option.ValueType == typeof(bool) ? "" : " VALUE")}", option.Required)
        );
        var arguments = command.Arguments.Select(
            (argument, index) => Offers($"argument {index + 1}", argument.Arity.MinimumNumberOfValues > 0)
        );
        return options
            .Concat(arguments)
            .SelectMany(lines => lines)
            .Prepend("exists")
            .Select(line => $"{path}: {line}")
            .Concat(command.Subcommands.SelectMany(below => CommandLines($"{path} {below.Name}", below)));
    }

    /// <summary>
    /// What is optional gets a second line. It may then never become required, whereas the reverse is no break.
    /// </summary>
    private static string[] Offers(string what, bool required) => required ? [what] : [what, $"{what} may be left out"];

    private async Task<List<string>> RouteLinesAsync()
    {
        var document = await server.As(null).Get("/openapi/v1.json").Ok();
        List<string> lines =
        [
            .. from endpoint in server
                .Services.GetRequiredService<EndpointDataSource>()
                .Endpoints.OfType<RouteEndpoint>()
            from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]
            select $"{method} /{endpoint.RoutePattern.RawText.Trim('/')}: exists",
        ];

        IEnumerable<(string Name, bool Required)> FieldsOf(JsonNode message)
        {
            var schema = message?["content"]?["application/json"]?["schema"];
            schema = (string)schema?["$ref"] is { } reference
                ? document["components"]["schemas"][reference.Split('/')[^1]]
                : schema;
            return schema
                ?["properties"]?.AsObject()
                .Select(field =>
                    (field.Key, schema["required"]?.AsArray().GetValues<string>().Contains(field.Key) == true)
                )
                ?? [];
        }

        foreach (var (path, operations) in document["paths"].AsObject())
        {
            foreach (var (method, operation) in operations.AsObject())
            {
                string[] offers =
                [
                    .. operation["parameters"]?.AsArray().Select(parameter => $"{parameter["in"]} {parameter["name"]}")
                        ?? [],
                    .. FieldsOf(operation["requestBody"])
                        .SelectMany(field => Offers($"takes {field.Name}", field.Required)),
                    .. operation["responses"]
                        .AsObject()
                        .Where(response => response.Key != "4XX")
                        .SelectMany(response =>
                            FieldsOf(response.Value)
                                .Select(field => field.Name)
                                .Prepend("")
                                .Select(field => $"answers {response.Key} {field}")
                        ),
                ];
                lines.AddRange(offers.Select(offer => $"{method.ToUpperInvariant()} {path}: {offer}"));
            }
        }

        return lines;
    }
}
