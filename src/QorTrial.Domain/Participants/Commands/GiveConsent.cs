using FluentValidation;
using NodaTime;
using QorTrial.Application.Access;
using QorTrial.Domain.Participants.Events;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>
/// Records that an enrolled participant consented again, to the version in force at their site on that date.
/// </summary>
public sealed record GiveConsent(LocalDate ConsentedOn) : ParticipantCommand
{
    internal override Right Right => Right.Enter;

    internal override bool IsStoppedByLock => true;

    internal override IValidator Shape => Shapes.NoRules;

    internal override Decision Decide(Casebook casebook)
    {
        if ((casebook.RefuseFuture("consentedOn", ConsentedOn) ?? casebook.RefuseUnlessEnrolled()) is { } refusal)
        {
            return refusal;
        }

        var participant = casebook.Participant;
        var (last, site) = (participant.Consents[^1], participant.SiteOn(ConsentedOn));
        var version = casebook.Study.VersionInForce(site, ConsentedOn);
        if (ConsentedOn < last.Date)
        {
            return Refusal.Conflict(
                "out-of-order",
                "consentedOn",
                $"This cannot precede the last consent, on {last.Date.Iso()}."
            );
        }

        if (participant.Withdrawals.Find(withdrawal => withdrawal.Final && withdrawal.Bars(ConsentedOn)) is { } final)
        {
            return Refusal.Conflict(
                "final-withdrawal",
                "consentedOn",
                $"This follows the withdrawal on {final.Date.Iso()} ({final.Reason}), which is final."
            );
        }

        return last == new Consent(ConsentedOn, version) ? Decision.Nothing
            : version <= last.ProtocolVersion
                ? Refusal.Conflict(
                    "already-consented",
                    "consentedOn",
                    $"On {ConsentedOn.Iso()} the site {site} worked by version {version}, "
                        + $"and consent to version {last.ProtocolVersion} has been given. "
                        + "Record the site's adoption first."
                )
            : new ConsentGiven(ConsentedOn, version);
    }
}
