using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using QorTrial.Application.Access;
using QorTrial.Demo;
using QorTrial.Tests.Support;

namespace QorTrial.Tests.Demo;

/// <summary>A server with the demo's people and its clock, which here rests on the test's.</summary>
public sealed class DemoServer : TrialServer
{
    protected override void Configure(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<DemoPeople>().AddSingleton<TimeProvider>(new DemoClock(Clock));
}
