using QorTrial.Application.Access;
using QorTrial.Domain;
using QorTrial.Domain.Participants;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Trial.Reading;

namespace QorTrial.Trial.Writing;

/// <summary>At which site the sender of a command needs its right.</summary>
internal static class CommandAccess
{
    public static Refusal? Refuse(
        StudyScope scope,
        ParticipantCommand command,
        Participant participant,
        string askedFor,
        bool reauthenticated
    )
    {
        var right = command.Right;
        Refusal? RefuseAt(Refusal unseen, params string[] sites) =>
            Array.Exists(sites, site => scope.May(right, site)) ? null
            : Array.Find(sites, site => scope.May(Right.Read, site)) is { } seen ? scope.RefuseUnless(right, seen)
            : scope.Hide(participant, unseen);

        // An unknown site passes here, because the decision refuses it with a list of the known ones.
        Refusal? RefuseEntryTo(string site) =>
            scope.Study.Latest.FindSite(site) is null ? null : scope.RefuseUnless(right, site);
        Refusal? RefuseAtOwnSite() =>
            RefuseAt(ParticipantReader.NotFound(askedFor), participant.IsScreened ? [participant.Site] : []);

        return command switch
        {
            Screen screening => RefuseEntryTo(screening.Site),

            // A move shows the whole record to another site, so the sender needs the right at both sites.
            Move move => RefuseAtOwnSite() ?? RefuseEntryTo(move.Site),

            // A site still handles the deviations and queries that arose there after the participant has moved away.
            MatterCommand matter => matter.SiteIn(participant) is { } site
                ? RefuseAt(matter.NotFound(), site, participant.Site)
                : matter.NotFound(),
            Sign when !reauthenticated => Refusal.Forbidden(
                "authorization",
                "A signature needs the signer's password."
            ),
            _ => RefuseAtOwnSite(),
        };
    }
}
