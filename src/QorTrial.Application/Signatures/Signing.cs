using QorTrial.Application.Access;
using QorTrial.Application.Participants;
using QorTrial.Domain;
using QorTrial.Domain.Monitoring;
using QorTrial.Domain.Participants.Commands;
using QorTrial.Trial.Reading;
using Wolverine;

namespace QorTrial.Application.Monitoring;

/// <summary>
/// Signs a participant's record. This is not a Wolverine handler, because handlers are retried and an authenticator's
/// code works only once.
/// </summary>
public sealed class Signing(
    Gate gate,
    ParticipantStreams participants,
    Reauthentication reauthentication,
    IMessageBus bus
)
{
    private readonly ParticipantReader reader = new(participants);

    /// <summary>
    /// Read this before the record that is shown to the signer, so that they sign nothing that they have not seen.
    /// </summary>
    public async Task<Outcome<string>> RecordHashAsync(
        StudyScope scope,
        string participant,
        CancellationToken cancellation
    ) => (await reader.FindAsync(scope, participant, cancellation)).Select(found => found.Head.Hash);

    /// <param name="recordHash">Refused if the record has grown since it had this hash.</param>
    /// <param name="code">Needed from those who have an authenticator.</param>
    public async Task<Outcome<Receipt>> SignAsync(
        Caller caller,
        string study,
        string participant,
        SignatureMeaning meaning,
        string recordHash,
        string password,
        string? code
    )
    {
        var scope = await gate.OpenAsync(caller, study, Right.Sign);
        var signer = await scope.Then(_ => reauthentication.VerifyAsync(caller, password, code));
        return await signer.Then(person =>
            bus.InvokeAsync<Outcome<Receipt>>(
                new ChangeParticipant(caller, study, participant, new Sign(person.Name, meaning, recordHash))
                {
                    Reauthenticated = true,
                }
            )
        );
    }
}
