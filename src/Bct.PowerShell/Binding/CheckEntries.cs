using System.Collections;
using Bct.Checks;
using Bct.Display;

namespace Bct.PowerShell.Binding;

/// <summary>
/// The results of checks as entries for CI, also the copies of them that jobs, remoting and Import-Clixml give.
/// </summary>
internal static class CheckEntries
{
    /// <summary>Null for anything else.</summary>
    public static CheckEntry? Of(object? item) =>
        item switch
        {
            CheckResult check => CheckEntry.Of(check),
            Anomaly anomaly => CheckEntry.Of(anomaly),
            Alarm alarm => CheckEntry.Of(alarm),
            Segmentation found => CheckEntry.Of(found),
            ErrorRecord error => CheckEntry.Of(Unchecked(error)),
            PSObject copy => OfCopy(copy),
            _ => null,
        };

    /// <summary>The result for an input that gave an error.</summary>
    public static CheckResult Unchecked(ErrorRecord error)
    {
        string name = error.TargetObject switch
        {
            string path => Path.GetFileName(path),
            FileSystemInfo file => file.Name,
            Data.Sequence sequence => sequence.Name,
            Data.Series series => series.Name,
            _ => Values.Name,
        };
        return Unchecked(name, error.Exception.Message);
    }

    public static CheckResult Unchecked(string name, string reason) =>
        new(name, [reason], null, []) { WasChecked = false };

    private static LineReason[] LineOf(PSObject copy) =>
        CheckEntry.At(
            copy.Properties["Path"]?.Value as string,
            copy.Properties["LineNumber"]?.Value as long?,
            $"{copy.Properties["Reason"]?.Value}"
        );

    private static CheckEntry? OfCopy(PSObject copy)
    {
        bool Is<T>() => copy.TypeNames.Contains($"Deserialized.{typeof(T).FullName}");
        T Get<T>(string property) => LanguagePrimitives.ConvertTo<T>(copy.Properties[property]?.Value);
        string[] Texts(string property) => [.. Get<IEnumerable>(property).Cast<object>().Select(item => $"{item}")];

        if (Is<CheckResult>())
        {
            return new(EntryKind.Check, Get<string>("Name"), [], Texts("Reasons"), Get<double?>("EffectSize"))
            {
                IsError = Get<bool?>("WasChecked") == false,
                Lines =
                [
                    .. (Get<IEnumerable?>("Differences") ?? Array.Empty<object>())
                        .OfType<PSObject>()
                        .SelectMany(LineOf),
                ],
            };
        }

        if (Is<Alarm>())
        {
            return CheckEntry.OfAlarm(
                Get<string>("Name"),
                Get<long>("Index"),
                Get<DateTime?>("Time"),
                Get<double>("Score"),
                Get<string>("Reason")
            );
        }

        if (Is<Anomaly>())
        {
            string? id = Get<object?>("Case")?.ToString();
            string place = Anomaly.PlaceOf(
                id,
                Get<long?>("LineNumber"),
                Get<DateTime?>("Time"),
                Get<DateTime?>("EndTime"),
                Get<long>("Index"),
                Get<long>("EndIndex")
            );
            return new(EntryKind.Anomaly, Get<string>("Name"), [place], [Get<string>("Reason")], Get<double>("Score"))
            {
                Lines = LineOf(copy),
            };
        }

        // A copy's change points may be just their texts, which give the interval too.
        return Is<Segmentation>() ? CheckEntry.OfChanges(Get<string>("Name"), Texts("ChangePoints")) : null;
    }
}
