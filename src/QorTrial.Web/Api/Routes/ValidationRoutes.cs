using Microsoft.OpenApi;
using QorTrial.Application.Reports.ValidationStudy;
using QorTrial.Application.Views;
using QorTrial.Domain;

namespace QorTrial.Web.Api.Routes;

internal static class ValidationRoutes
{
    public static void Map(RouteGroupBuilder study) =>
        study
            .MapGet("/reports/validation", (ApiCall call, ValidationQuery validation) =>
                call.SelectAsync(selection => GetAsync(call, validation, selection))
            )
            .AsOf()
            .BySite()
            .WithQuery("instrument", "The instrument to validate: the protocol's first by default.")
            .WithQuery("population", "completers (the default) or available.")
            .WithQuery("baseline", "The visit from which change is measured.")
            .WithQuery("followUp", "The visit to which change is measured.")
            .WithQuery("test", "The visit that the retest repeats.")
            .WithQuery("retest", "The visit that repeats the test.")
            .WithQuery(
                "visit",
                "The visit at which items, factors, other instruments and known groups are analysed: "
                    + "the follow-up by default."
            )
            .WithQuery(
                "components",
                "How many principal components to keep: those with an eigenvalue over 1 by default.",
                JsonSchemaType.Integer
            )
            .Produces<ValidationReport>()
            .WithSummary("The analysis of a validation study");

    /// <summary>Reads the report's own parameters, which its page shares.</summary>
    public static async Task<Outcome<ValidationReport>> GetAsync(
        ApiCall call,
        ValidationQuery validation,
        Selection selection
    )
    {
        var (badPopulation, badComponents) = (
            call.Query("population", out Population? population),
            call.Query("components", out var components)
        );
        var options = new ValidationOptions(
            new(
                call.Query("baseline"),
                call.Query("followUp"),
                call.Query("test"),
                call.Query("retest"),
                selection.Visit
            ),
            population ?? default,
            components
        );
        return badPopulation ?? badComponents ?? await validation.GetAsync(selection, options, call.Aborted);
    }
}
