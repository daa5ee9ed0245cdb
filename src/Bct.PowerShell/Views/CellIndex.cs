using System.ComponentModel;
using System.Reflection;

namespace Bct.PowerShell.Views;

/// <summary>The methods of <see cref="Cells"/> by name: Of['Bar', 0.5] is Bar(0.5). They only make text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CellIndex
{
    private static readonly Dictionary<string, MethodInfo> Methods = typeof(Cells)
        .GetMethods(BindingFlags.Public | BindingFlags.Static)
        .ToDictionary(method => method.Name);

    internal CellIndex() { }

    public string this[string method, object? first] => Call(method, [first]);

    public string this[string method, object? first, object? second] => Call(method, [first, second]);

    public string this[string method, object? first, object? second, object? third] =>
        Call(method, [first, second, third]);

    public string this[string method, object? first, object? second, object? third, object? fourth] =>
        Call(method, [first, second, third, fourth]);

    private static string Call(string name, object?[] given)
    {
        MethodInfo method = Methods[name];
        object?[] arguments = Array.ConvertAll(method.GetParameters(), parameter =>
            parameter.Position < given.Length
                ? LanguagePrimitives.ConvertTo(given[parameter.Position], parameter.ParameterType, formatProvider: null)
                : parameter.DefaultValue
        );
        return (string)method.Invoke(null, arguments)!;
    }
}
