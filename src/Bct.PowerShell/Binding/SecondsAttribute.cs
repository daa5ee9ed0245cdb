using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>Lets a parameter that is a time take a date or a duration, or the text of one, as its seconds.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SecondsAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Values.Unwrap(inputData) switch
        {
            string text when PartialTimes.IsOne(text) => EventTimes.Seconds("the argument", [text], null, out _)[0],
            var time => EventWindow.Seconds(time) ?? inputData,
        };
}
