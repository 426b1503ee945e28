using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;
using OtpNet;
using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Tests.Participants;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Access;

/// <summary>Passwords, codes and sessions, on two nodes that share a database.</summary>
public sealed class LoginTests(TwoNodes nodes) : IClassFixture<TwoNodes>
{
    private const string Wrong = "not the password";

    [Fact]
    public async Task Guesses_made_at_once_on_both_nodes_get_five_tries_and_then_a_lockout_that_ends()
    {
        var person = await NewPersonAsync();

        var guesses = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(index => On<SignIn>(index).WithPasswordAsync(person.Email, Wrong, "192.0.2.1"))
        );

        var causes = (await nodes.First.Admin.Items($"/api/access-log?account={person.Id}"))
            .Select(entry => (string)entry["data"]["cause"])
            .ToList();
        Assert.Equal(
            (5, 15),
            (causes.Count(cause => cause == "wrongPassword"), causes.Count(cause => cause == "locked"))
        );
        var locked = await On<SignIn>().WithPasswordAsync(person.Email, Person.Password, null);
        var unknown = await On<SignIn>().WithPasswordAsync("nobody@ward.example", Person.Password, null);
        Assert.Single(guesses.Append(locked).Append(unknown).Select(outcome => outcome.Refusal.ToString()).Distinct());

        Pass(minutes: 15);
        Assert.False(
            (
                await On<SignIn>(1).WithPasswordAsync($" {person.Email.ToUpperInvariant()} ", Person.Password, null)
            ).IsRefused
        );
        Assert.Equal(
            1L,
            await nodes.First.SqlAsync("select version from mt_streams where id = $1", $"account/{person.Id}")
        );
    }

    [Fact]
    public async Task A_code_works_once_and_a_right_password_does_not_reset_the_count_of_wrong_codes()
    {
        var person = await NewPersonAsync();
        var totp = await EnableTotpAsync(person);
        var waiting = await Task.WhenAll(
            Enumerable
                .Range(0, 2)
                .Select(async node =>
                    (await On<SignIn>(node).WithPasswordAsync(person.Email, Person.Password, null)).Value
                )
        );
        Assert.Null(await On<Sessions>().AuthenticateAsync(waiting[0].Token));

        var both = await Task.WhenAll(
            waiting.Select((session, node) => On<SignIn>(node).WithCodeAsync(session.Token, CodeOf(totp), null))
        );

        Assert.NotNull(
            await On<Sessions>().AuthenticateAsync(Assert.Single(both, outcome => !outcome.IsRefused).Value.Token)
        );
        Pass(minutes: 1);
        async Task<Outcome<OpenedSession>> TryAsync(string code) =>
            await (await On<SignIn>().WithPasswordAsync(person.Email, Person.Password, null)).Then(session =>
                On<SignIn>().WithCodeAsync(session.Token, code, null)
            );
        for (var tries = 0; tries < 4; tries++)
        {
            Assert.Equal("wrong-credentials", (await TryAsync("00000x")).Refusal.Code);
        }

        Assert.True((await TryAsync(CodeOf(totp))).IsRefused);
    }

    [Fact]
    public async Task A_session_ends_when_idle_and_after_twelve_hours_of_use()
    {
        var (idle, busy) = (await NewPersonAsync(), await NewPersonAsync());
        for (var step = 1; step < 36; step++)
        {
            Pass(minutes: 20);
            Assert.NotNull(await On<Sessions>(step).AuthenticateAsync(busy.Session));
            if (step == 2)
            {
                Assert.Null(await On<Sessions>().AuthenticateAsync(idle.Session));
            }
        }

        Pass(minutes: 20);
        Assert.Null(await On<Sessions>().AuthenticateAsync(busy.Session));
    }

    [Fact]
    public async Task A_change_of_roles_and_a_revocation_reach_the_other_node_with_its_next_request()
    {
        var study = (await nodes.First.NewStudyAsync()).Study;
        Pass(minutes: 0);
        var person = await NewPersonAsync(new Grant(Role.Monitor, study));
        Task<Reply> ReadAsync() => person.GetAsync(nodes.Second, $"/api/studies/{study}");
        await ReadAsync().Ok();

        await nodes
            .First.Admin.Post(
                $"/api/people/{person.Id}/grant-changes",
                new { withdraw = new[] { new { study, role = "monitor" } } }
            )
            .Ok();
        await ReadAsync().Refused(403, "authorization");

        await nodes.First.Admin.Post($"/api/people/{person.Id}/revocation", new { reason = "Left" }).Ok();
        await ReadAsync().Refused(401, "authorization");
        Assert.True((await On<SignIn>(1).WithPasswordAsync(person.Email, Person.Password, null)).IsRefused);
        Assert.DoesNotContain(person.Email, await nodes.First.EveryRowAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_new_password_needs_the_old_one_and_ends_the_other_sessions()
    {
        const string Next = "kettle orbit furrow";
        var person = await NewPersonAsync();
        var other = (await On<SignIn>().WithPasswordAsync(person.Email, Person.Password, null)).Value;

        Assert.Equal(
            "current",
            (await On<OwnLogin>().SetPasswordAsync(person.Caller, Wrong, null, Next)).Faults[0].Field
        );
        Assert.Null(await On<OwnLogin>().SetPasswordAsync(person.Caller, Person.Password, null, Next));

        Assert.Null(await On<Sessions>(1).AuthenticateAsync(other.Token));
        Assert.NotNull(await On<Sessions>(1).AuthenticateAsync(person.Session));
        Assert.True((await On<SignIn>().WithPasswordAsync(person.Email, Person.Password, null)).IsRefused);
        Assert.False((await On<SignIn>().WithPasswordAsync(person.Email, Next, null)).IsRefused);
    }

    [Fact]
    public async Task Signing_asks_for_every_credential_counts_towards_lockout_and_is_for_people_only()
    {
        var (person, again) = (await NewPersonAsync(), On<Reauthentication>());
        Assert.Equal(
            new Signer(person.Id, Person.Name),
            (await again.VerifyAsync(person.Caller, Person.Password, null)).Value
        );
        var totp = await EnableTotpAsync(person);
        Assert.Equal("code", (await again.VerifyAsync(person.Caller, Person.Password, null)).Refusal.Faults[0].Field);
        Assert.False((await again.VerifyAsync(person.Caller, Person.Password, CodeOf(totp))).IsRefused);

        for (var tries = 0; tries < 5; tries++)
        {
            Assert.Equal(
                "wrong-credentials",
                (await again.VerifyAsync(person.Caller, tries == 0 ? Person.Password : Wrong, CodeOf(totp)))
                    .Refusal
                    .Code
            );
        }

        Pass(minutes: 1);
        Assert.Equal(
            "account-locked",
            (await again.VerifyAsync(person.Caller, Person.Password, CodeOf(totp))).Refusal.Code
        );
        Assert.Equal(
            "forbidden",
            (
                await again.VerifyAsync(
                    await On<Accounts>().AuthenticateAsync(TrialServer.AdminToken),
                    Person.Password,
                    null
                )
            )
                .Refusal
                .Code
        );
    }

    [Fact]
    public async Task A_reset_link_replaces_the_last_and_the_password_but_not_the_authenticator()
    {
        var person = await NewPersonAsync();
        await EnableTotpAsync(person);
        async Task<string> ResetAsync() =>
            Person.TokenOf(
                (await nodes.First.Admin.Post($"/api/people/{person.Id}/recovery", new { step = "reset" }).Ok())["link"]
            );
        var (first, second) = (await ResetAsync(), await ResetAsync());

        Assert.Equal(Joining.Gone, (await On<Joining>().OpenAsync(first)).Refusal);
        Assert.True((await On<Joining>(1).WithPasswordAsync(second, "kettle orbit furrow", null)).Value.AwaitsCode);
        Assert.Null(await On<Sessions>().AuthenticateAsync(person.Session));

        await nodes.First.Admin.Post($"/api/people/{person.Id}/recovery", new { step = "clearTotp" }).Ok();
        Assert.False(
            (await On<SignIn>().WithPasswordAsync(person.Email, "kettle orbit furrow", null)).Value.AwaitsCode
        );
    }

    [Fact]
    public async Task A_link_used_on_both_nodes_at_once_makes_one_account_and_an_unused_one_expires()
    {
        var (token, unused) = (
            await Person.InviteAsync(nodes.First.Admin, Person.NewEmail(), new Grant(Role.Admin)),
            await Person.InviteAsync(nodes.First.Admin, Person.NewEmail(), new Grant(Role.Admin))
        );

        var tries = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(node => On<Joining>(node).WithPasswordAsync(token, Person.Password, null))
        );

        Assert.Equal(5, tries.Count(outcome => outcome.Refusal == Joining.Gone));
        Pass(minutes: (7 * 24 * 60) - 1);
        Assert.False((await On<Joining>().OpenAsync(unused)).IsRefused);
        Pass(minutes: 1);
        Assert.Equal(Joining.Gone, (await On<Joining>().WithPasswordAsync(unused, Person.Password, null)).Refusal);
    }

    [Fact]
    public async Task Events_hold_no_address_or_secret_and_no_table_holds_a_password_or_token()
    {
        var (person, link) = (
            await NewPersonAsync(),
            await Person.InviteAsync(nodes.First.Admin, Person.NewEmail(), new Grant(Role.Admin))
        );
        await EnableTotpAsync(person);
        await On<SignIn>().WithPasswordAsync("typed@the.wrong.place", Wrong, null);

        var events = (string)await nodes.First.SqlAsync("select string_agg(e::text, '') from mt_events e");
        var tables = await nodes.First.EveryRowAsync();
        var kept = (string[])
            await nodes.First.SqlAsync(
                "select array[id, data ->> 'passwordHash', data ->> 'totpSecret'] from mt_doc_login where id = $1",
                person.Email
            );
        Assert.All(kept, secret => Assert.DoesNotContain(secret, events, StringComparison.Ordinal));
        Assert.All([Person.Password, Wrong, "typed@the", person.Session, link], secret =>
            Assert.DoesNotContain(secret, tables, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void What_one_node_protects_the_other_can_read() =>
        Assert.Equal(
            [7],
            On<IDataProtectionProvider>(1)
                .CreateProtector("test")
                .Unprotect(On<IDataProtectionProvider>().CreateProtector("test").Protect([7]))
        );

    [Theory]
    [InlineData("short but ok", true)]
    [InlineData("봄날 아침 병동 회진 시작", true)]
    [InlineData("eleven char", false)]
    [InlineData("aaaaaaaaaaaaaaaa", false)]
    [InlineData("Password1234!", false)]
    [InlineData("qwertyuiop123456", false)]
    [InlineData("WardNurse2026", false)]
    public void A_password_is_long_and_not_obvious(string password, bool taken) =>
        Assert.Equal(taken, PasswordRules.Refuse(password, "Ward nurse", "nurse@ward.example") is null);

    private T On<T>(int node = 0) => (node % 2 == 0 ? nodes.First : nodes.Second).Host.Services.GetRequiredService<T>();

    private Task<Person> NewPersonAsync(Grant grant = null) => Person.JoinAsync(nodes.First, grant ?? new(Role.Admin));

    private string CodeOf(Totp totp) => totp.ComputeTotp(nodes.First.Clock.GetUtcNow().UtcDateTime);

    private void Pass(int minutes)
    {
        nodes.First.Clock.Advance(TimeSpan.FromMinutes(minutes));
        nodes.Second.Clock.AdjustTime(nodes.First.Clock.GetUtcNow());
    }

    private async Task<Totp> EnableTotpAsync(Person person)
    {
        Assert.Null(await On<OwnLogin>().BeginTotpAsync(person.Caller, Person.Password, null));
        var totp = new Totp(Base32Encoding.ToBytes((await On<OwnLogin>(1).OfferAsync(person.Caller)).Secret));
        Assert.NotNull(await On<OwnLogin>().ConfirmTotpAsync(person.Caller, "12345"));
        Assert.Null(await On<OwnLogin>().ConfirmTotpAsync(person.Caller, CodeOf(totp)));
        Pass(minutes: 1);
        return totp;
    }
}
