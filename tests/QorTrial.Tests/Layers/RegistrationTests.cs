using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Store.Database;
using QorTrial.Store.Migrations;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using Wolverine.Configuration;
using Wolverine.Runtime;

namespace QorTrial.Tests.Layers;

/// <summary>What features register reaches the layers below them.</summary>
[Collection<SharedServer>]
public sealed class RegistrationTests(TrialServer server)
{
    [Theory]
    [InlineData("participant-due", 4)]
    [InlineData("notice-due", 2)]
    [InlineData("deliveries-due", 128)]
    public void Each_kind_of_timer_has_a_durable_queue_of_its_own_width(string queue, int width)
    {
        var endpoint = server
            .Services.GetRequiredService<IWolverineRuntime>()
            .Endpoints.EndpointFor(new($"local://{queue}"));

        Assert.Equal((EndpointMode.Durable, width), (endpoint.Mode, endpoint.MaxDegreeOfParallelism));
    }

    [Fact]
    public void A_change_in_any_project_that_defines_a_table_makes_the_next_start_compare_the_tables()
    {
        var options = server.Services.GetRequiredService<IDocumentStore>().Options;

        Assert.All(
            options
                .AllKnownDocumentTypes()
                .Where(document => document.DocumentType.FullName.StartsWith("QorTrial", StringComparison.Ordinal)),
            document =>
                Assert.Contains(
                    $"{document.DocumentType.Module.ModuleVersionId}",
                    options.Attached<SchemaParts>().Build,
                    StringComparison.Ordinal
                )
        );
    }
}
