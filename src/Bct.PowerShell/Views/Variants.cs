namespace Bct.PowerShell.Views;

internal static class Variants
{
    /// <summary>
    /// Adds a type name such as Type#Variant, which selects the view with the columns that this row fills.
    /// </summary>
    public static PSObject Of(object row, string? variant)
    {
        var named = PSObject.AsPSObject(row);
        if (variant is not null)
        {
            named.TypeNames.Insert(0, $"{row.GetType().FullName}#{variant}");
        }

        return named;
    }
}
