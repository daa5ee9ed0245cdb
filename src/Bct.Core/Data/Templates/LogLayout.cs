namespace Bct.Data;

/// <summary>The kinds of line whose message is put together from their parts.</summary>
internal enum LogStyle
{
    /// <summary>The line is the message.</summary>
    Plain,

    /// <summary>A web server's, in the common or combined format or in W3C's.</summary>
    Access,

    /// <summary>Syslog as RFC 5424 has it.</summary>
    Syslog,

    /// <summary>An object on each line, perhaps behind the prefix of Docker Compose.</summary>
    Json,
}

/// <summary>What is decided once for all the lines of a log.</summary>
/// <param name="HasHosts">Whether a machine's name follows the time.</param>
internal sealed record LogLayout(LogStyle Style, bool HasHosts)
{
    /// <summary>How the logs of models in format 2 were read, which their templates depend on.</summary>
    public static LogLayout OfFormat2 { get; } = new(LogStyle.Plain, HasHosts: true) { IsOfFormat2 = true };

    /// <summary>Then each line of a stack trace is an event, and a thread's name may end at any bracket.</summary>
    public bool IsOfFormat2 { get; private init; }
}
