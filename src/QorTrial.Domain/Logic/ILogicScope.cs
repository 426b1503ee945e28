using NodaTime;

namespace QorTrial.Domain.Logic;

/// <summary>Everything outside an expression that its value can depend on.</summary>
internal interface ILogicScope
{
    /// <summary>What <c>'now'</c> means; <c>'today'</c> is its date.</summary>
    LocalDateTime Now { get; }

    LogicValue Read(Reference reference);
}
