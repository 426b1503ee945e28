namespace QorTrial.Application.Access;

/// <summary>Something that one does within a study.</summary>
public enum Right
{
    /// <summary>Read, audit and export.</summary>
    Read,

    /// <summary>Screen, enrol, enter, correct, withdraw and handle deviations.</summary>
    Enter,

    /// <summary>Change the protocol, sites, wording and alerts; import; lock.</summary>
    Manage,

    /// <summary>Raise, reopen and close queries.</summary>
    Query,

    /// <summary>Sign a participant's record.</summary>
    Sign,

    /// <summary>Make data cuts.</summary>
    Cut,
}
