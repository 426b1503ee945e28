using Marten;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Tests.Http;
using QorTrial.Tests.Support;
using QorTrial.Trial.Views;

namespace QorTrial.Tests.Views;

[Collection<SharedServer>]
public sealed class IndexTests(TrialServer server)
{
    [Fact]
    public async Task Each_list_has_the_indexes_that_give_a_page_in_order()
    {
        foreach (var list in ViewCatalog.Of(server.Services.GetRequiredService<IDocumentStore>()).Lists)
        {
            var indexes = await server.SqlAsync(
                "select array_agg(substring(indexdef from 'btree (\\(.*?\\))')) from pg_indexes where tablename = $1",
                list.Table.Name
            );

            Assert.Equal(
                ["(id)", "(study, id)", "(study, site, id)", "(study, state, id)"],
                ((string[])indexes).Order(StringComparer.Ordinal)
            );
        }
    }
}
