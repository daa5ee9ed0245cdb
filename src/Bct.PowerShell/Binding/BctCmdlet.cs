namespace Bct.PowerShell.Binding;

/// <summary>What every cmdlet shares: Ctrl+C as a token, progress, and errors as records.</summary>
public abstract class BctCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private ProgressBar? bar;
    private Work? work;

    /// <summary>The line to hand to the core's long calls.</summary>
    private protected Work Work =>
        work ??= new Work
        {
            Cancellation = stop.Token,
            Progress = bar = new ProgressBar(this),
            Warning = WriteWarning,
            Detail = WriteVerbose,
        };

    /// <summary>Whether input is piped or in -InputObject.</summary>
    private protected bool HasInputObject => MyInvocation.ExpectingInput || IsGiven(nameof(InputCmdlet.InputObject));

    public void Dispose()
    {
        try
        {
            Stopped();
        }
        finally
        {
            stop.Dispose();
        }

        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => Guard(Begin, null, stops: true);

    protected sealed override void ProcessRecord() => Process();

    protected sealed override void EndProcessing()
    {
        Attempt(null, Finish);
        bar?.Close();
    }

    protected sealed override void StopProcessing() => stop.Cancel();

    /// <summary>Checks the parameters. An error here ends the command.</summary>
    private protected virtual void Begin() { }

    /// <summary>Handles one pipeline item, each input through <see cref="Attempt"/>.</summary>
    private protected virtual void Process() { }

    private protected virtual void Finish() { }

    /// <summary>
    /// Called last of all, also after Ctrl+C or Select-Object -First. Nothing can be written any more.
    /// </summary>
    private protected virtual void Stopped() { }

    /// <summary>Reports an error, which ends the command or lets it go on.</summary>
    private protected virtual void Fail(ErrorRecord record, bool stops)
    {
        if (stops)
        {
            ThrowTerminatingError(record);
        }

        WriteError(record);
    }

    /// <summary>Does the work for one input. If the input is bad, writes the error and lets the others go on.</summary>
    private protected void Attempt(object? input, Action action) => Guard(action, input, stops: false);

    /// <summary>Writes results as they come, so that a later command can stop the stream.</summary>
    private protected void WriteAll<T>(IEnumerable<T> results)
    {
        foreach (T result in results)
        {
            WriteObject(result);
        }
    }

    private protected bool IsGiven(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Refuses parameters that would otherwise be ignored.</summary>
    private protected void Forbid(string reason, params string[] parameters)
    {
        if (Array.Find(parameters, IsGiven) is { } given)
        {
            throw BctException.Argument("ParameterNotApplicable", $"-{given} {reason}");
        }
    }

    /// <summary>Refuses the parameters of a fit when the input is already fitted.</summary>
    private protected void ForbidChanging(string given, params string[] parameters) =>
        Forbid($"cannot change a {given}. Leave it out, or give the data instead.", parameters);

    /// <summary>Refuses the parameters for symbols when the baseline is of real values.</summary>
    private protected void ForbidWithArBaseline(params string[] parameters) =>
        Forbid("applies to symbols, and the baseline is of real values.", parameters);

    private protected BctException Unsupported(object? input, string accepted, string advice = "") =>
        BctException.Argument(
            "UnsupportedInput",
            $"{MyInvocation.MyCommand.Name} cannot use {Values.Kind(input)}. It takes {accepted}.{advice}"
        );

    /// <summary>Refuses two parameters that say the same thing in different ways.</summary>
    private protected void ForbidTogether(string one, string other)
    {
        if (IsGiven(one))
        {
            Forbid($"cannot be used together with -{one}.", other);
        }
    }

    private void Guard(Action action, object? input, bool stops)
    {
        try
        {
            action();
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception error) when (ErrorRecords.For(error, input) is { } record)
        {
            Fail(record, stops);
        }
    }
}
