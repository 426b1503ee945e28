using QorTrial.Application.Access;
using QorTrial.Application.Allocation;
using QorTrial.Application.Tables;
using QorTrial.Domain;
using QorTrial.Domain.Allocation;
using QorTrial.Domain.Protocols;
using QorTrial.Web.Pages.Management;

namespace QorTrial.Web.Pages.Allocation;

/// <summary>A design that was tried, and how it fared.</summary>
internal sealed record Candidate(DesignChoice Choice, SimulatedDesign Result);

/// <summary>
/// The statistician's pages. A design goes only in the body of a post, since addresses end up in logs and histories
/// that blinded people can read.
/// </summary>
internal static class DesignPages
{
    public static readonly string[] CandidateNames = ["first", "second", "third"];

    public static void Map(RouteGroupBuilder study)
    {
        study.MapForm(
            "/randomisation/design",
            async call =>
                (await call.Service<DesignQuery>().GetAsync(call.Scope, call.Aborted)).Select(
                    PageResult.Cascading<DesignPage, DesignView>
                ),
            call =>
                call.Scope.Study.Latest.Randomisation?.Method == AllocationMethod.List
                    ? UploadAsync(call)
                    : SetAsync(call),
            Right.Design
        );
        study.MapForm(
            "/randomisation/design/simulation",
            call => Task.FromResult(RefuseUnlessDrawn(call) ?? (Outcome<PageResult>)Comparison([])),
            call => Task.FromResult(RefuseUnlessDrawn(call) ?? Simulate(call)),
            Right.Design
        );
    }

    private static PageResult Comparison(List<Candidate> candidates) =>
        PageResult.Cascading<SimulationPage, List<Candidate>>(candidates);

    private static async Task<Outcome<PageResult>> SetAsync(PageCall call)
    {
        var input = new DesignInput(call.Scope.Study);
        var set = await call.SendAsync(
            new SetDesign(call.Caller, call.Scope.StudyId, input.Read(call.Form, input.Name))
        );
        return set.Select(_ =>
            call.Done(call.Link("randomisation/design"), "The design is set, and sites can randomise.")
        );
    }

    private static async Task<Outcome<PageResult>> UploadAsync(PageCall call)
    {
        var file = await Upload.FileAsync(call, ListFile.MostBytes);
        var uploaded = await file.Then(content =>
            TableOptions
                .Parse(call.Form.Text)
                .Then(options => call.SendAsync(new UploadList(call.Caller, call.Scope.StudyId, content, options)))
        );
        return uploaded.Select(receipt =>
            call.Done(
                call.Link("randomisation/design"),
                string.Join(' ', ["The list is uploaded.", .. receipt.Notices])
            )
        );
    }

    private static Refusal? RefuseUnlessDrawn(PageCall call) =>
        call.Scope.Study.Latest.Randomisation?.Method is AllocationMethod.Blocks or AllocationMethod.Minimisation
            ? null
            : Refusal.Conflict("other-method", "study", "Only blocks and minimisation have a design to simulate.");

    private static Outcome<PageResult> Simulate(PageCall call)
    {
        var (form, input) = (call.Form, new DesignInput(call.Scope.Study));
        var size =
            form.Number("participants") is not { } number ? (int?)null
            : decimal.IsInteger(number) ? int.CreateSaturating(number)
            : form.Fail("participants", "Give a whole number.", 0);

        // With every box blank, the first says that it is required.
        var choices = CandidateNames
            .Where(name => form.Text(name) is not null)
            .DefaultIfEmpty(CandidateNames[0])
            .Select(name => (Name: name, Choice: input.Read(form, name)))
            .ToList();
        List<Candidate> candidates = [];
        foreach (var (name, choice) in choices)
        {
            var result = form.Unread ?? DesignQuery.Simulate(call.Scope, choice, size, call.Aborted);
            if (result.Refusal is { } refusal)
            {
                return refusal with
                {
                    Faults =
                    [
                        .. refusal.Faults.Select(fault =>
                            fault.Field == input.Name ? fault with { Field = name } : fault
                        ),
                    ],
                };
            }

            candidates.Add(new(choice, result.Value!));
        }

        return Comparison(candidates);
    }
}
