using System.Management.Automation;
using Bct.Storage;

namespace Bct.Loader;

/// <summary>
/// Carries models, data and trees whole through jobs, remoting and Export-Clixml. The type data in Bct.Types.ps1xml
/// sends an object's bytes along with it, and asks this converter to rebuild it. That file is read before the cmdlets
/// load, so the converter lives here.
/// </summary>
public sealed class Transport : PSTypeConverter
{
    private const string Property = "BctBytes";

    public static byte[] GetBytes(PSObject value) => ObjectCodec.Pack(value.BaseObject);

    /// <summary>The object that a deserialised copy stands for, or null if it is no such copy.</summary>
    public static object? Restore(PSObject value) =>
        value.Properties[Property]?.Value is byte[] bytes ? ObjectCodec.Unpack(bytes) : null;

    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) =>
        sourceValue.BaseObject is PSCustomObject && sourceValue.Properties[Property] is not null;

    public override object? ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => Restore(sourceValue);

    public override bool CanConvertFrom(object sourceValue, Type destinationType) => false;

    public override object ConvertFrom(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => throw new NotSupportedException();

    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    public override object ConvertTo(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => throw new NotSupportedException();
}
