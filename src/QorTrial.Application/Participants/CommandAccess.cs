using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;

namespace QorTrial.Application.Participants;

/// <summary>Which right each participant command needs, and at which site.</summary>
internal static class CommandAccess
{
    public static Refusal? Refuse(StudyScope scope, ChangeParticipant request, Participant participant)
    {
        var right = request.Command.Right;
        Refusal? RefuseAt(Refusal unseen, params string[] sites) => Array.Exists(sites, site => scope.May(right, site)) ? null
            : Array.Find(sites, site => scope.May(Right.Read, site)) is { } seen ? scope.RefuseUnless(right, seen)
            : scope.Hide(participant, unseen);

        // The decision refuses an unknown site, and lists the known ones.
        Refusal? RefuseEntryTo(string site) => scope.Study.Latest.FindSite(site) is null ? null : scope.RefuseUnless(right, site);
        Refusal? RefuseAtOwnSite() => RefuseAt(ParticipantStreams.NotFound(request.Participant), participant.IsScreened ? [participant.Site] : []);

        return request.Command switch
        {
            Screen screening => RefuseEntryTo(screening.Site),

            // A move shows the whole record to another site, so no one site decides it.
            Move move => RefuseAtOwnSite() ?? RefuseEntryTo(move.Site),

            // A site goes on handling what arose there after the participant has moved on.
            MatterCommand matter => matter.SiteIn(participant) is { } site ? RefuseAt(matter.NotFound(), site, participant.Site) : matter.NotFound(),
            Sign when !request.Reauthenticated => Refusal.Forbidden("authorization", "A signature needs the signer's password."),
            _ => RefuseAtOwnSite(),
        };
    }
}
