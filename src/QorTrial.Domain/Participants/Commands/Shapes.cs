using System.Collections.Concurrent;
using FluentValidation;

namespace QorTrial.Domain.Participants.Commands;

/// <summary>Builds the validators that commands state as their <see cref="ParticipantCommand.Shape"/>.</summary>
internal static class Shapes
{
    /// <summary>For a command that holds no free text.</summary>
    public static readonly IValidator NoRules = new InlineValidator<object>();

    private static readonly ConcurrentDictionary<Type, IValidator> Built = [];

    /// <summary>Building a validator is slow, so each type of command builds its own only once.</summary>
    public static IValidator Of<T>(params Action<InlineValidator<T>>[] rules)
        where T : ParticipantCommand =>
        Built.GetOrAdd(
            typeof(T),
            static (_, rules) =>
            {
                var validator = new InlineValidator<T>();
                Array.ForEach(rules, add => add(validator));
                return validator;
            },
            rules
        );

    public static void CheckId<T>(string id, ValidationContext<T> context)
    {
        if (ParticipantId.FaultOf(id) is { } fault)
        {
            context.AddFailure(fault);
        }
    }

    public static void SomeOrNull<T>(this IRuleBuilder<T, IReadOnlyList<string>?> instruments) =>
        instruments
            .Must(named => named is not { Count: 0 })
            .WithMessage("Name at least one instrument, or leave the list out.");
}
