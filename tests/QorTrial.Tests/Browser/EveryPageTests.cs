using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Tests.Support;
using QorTrial.Web.Http;

namespace QorTrial.Tests.Browser;

[Collection<SharedBrowser>]
public sealed class EveryPageTests(BrowserSite site)
{
    /// <summary><c>QORTRIAL_PAGES</c> keeps only the rows that contain its text.</summary>
    public static TheoryData<string> Rows =>
        [
            .. PageTable
                .Rows.Select(row => row.ToString())
                .Where(row =>
                    row.Contains(Environment.GetEnvironmentVariable("QORTRIAL_PAGES") ?? "", StringComparison.Ordinal)
                ),
        ];

    [Fact]
    public void Every_page_has_a_row_in_the_table()
    {
        var mapped = site
            .Services.GetRequiredService<EndpointDataSource>()
            .Endpoints.OfType<RouteEndpoint>()
            .Where(endpoint =>
                endpoint.Metadata.GetMetadata<PageRoute>() is not null
                && endpoint.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Contains("GET")
            )
            .Select(endpoint => $"/{endpoint.RoutePattern.RawText.Trim('/')}");

        Assert.Empty(mapped.Except(PageTable.Rows.Select(row => row.Pattern)).Except(PageTable.NotPages));
    }

    [Fact]
    public async Task The_check_finds_each_kind_of_fault()
    {
        await using var tab = await site.OpenAsync(null);
        await tab.Page.SetContentAsync("""<input style="width: 500px"><script></script>""");

        var failure = await Assert.ThrowsAsync<Xunit.Sdk.TrueException>(() => tab.CheckAsync("faulty on purpose"));

        Assert.All(["desktop: label at", "phone: the page is", "A text became a script"], fault =>
            Assert.Contains(fault, failure.Message, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task The_form_for_the_first_admin_is_accessible()
    {
        await site.Setup.SeesAsync("Create the first admin");
        await site.Setup.CheckAsync("set-up");
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task The_page_is_accessible_fits_a_phone_and_keeps_text_as_text(string name)
    {
        var (tab, row) = (site.Shared, PageTable.Rows.Single(candidate => candidate.ToString() == name));
        var studyWide =
            row.Pattern.StartsWith(PageTable.S, StringComparison.Ordinal)
            && row.Pattern.Count(letter => letter == '{') == 1
            && row is { Status: 200, Fill: null, In: null };
        foreach (var study in studyWide ? [site.Seeded, site.Empty] : new[] { row.In?.Invoke(site) ?? site.Seeded })
        {
            await tab.BecomeAsync(
                row.As switch
                {
                    Viewer.Manager => study,
                    Viewer.Admin => site.Admin,
                    Viewer.Monitor => await site.GrantAsync(study.Study, "monitor"),
                    Viewer.Investigator => await site.GrantAsync(study.Study, "investigator", "seoul"),
                    Viewer.Statistician => await site.GrantAsync(study.Study, "statistician"),
                    Viewer.UnblindedCommittee => await site.GrantAsync(study.Study, "unblindedCommittee"),
                    Viewer.Pharmacist => await site.GrantAsync(study.Study, "pharmacist", "seoul"),
                    _ => null,
                }
            );
            if (row.As == Viewer.Person)
            {
                await tab.Page.Context.AddCookiesAsync([
                    new()
                    {
                        Name = "qortrial-session",
                        Value = (await Person.JoinAsync(site, new Grant(Role.Admin))).Session,
                        Url = site.Url,
                    },
                ]);
            }

            await tab.GoAsync(await AddressAsync(row, study), row.Status);
            await tab.CheckAsync(
                name.Replace(PageTable.S, "", StringComparison.Ordinal) + (study == site.Empty ? " empty" : "")
            );
        }
    }

    private async Task<string> AddressAsync(PageRow row, StudyApi study)
    {
        var (address, id) = (row.Pattern + row.Query, Uri.EscapeDataString(row.Id));
        address = row.Fill is null ? address : await row.Fill(site, address);
        var deviation = address.Contains("{deviation}", StringComparison.Ordinal)
            ? (string)(await study.Get($"participants/{id}").Ok())["deviations"].AsArray()[^1]["id"]
            : "";
        (string Name, string Value)[] values =
        [
            ("study", study.Study),
            ("id", id),
            ("name", "surgery"),
            ("visit", "day3-am"),
            ("form", "qor40"),
            ("deviation", deviation),
        ];
        return values.Aggregate(address, (filled, next) =>
            filled.Replace($"{{{next.Name}}}", next.Value, StringComparison.Ordinal)
        );
    }
}
