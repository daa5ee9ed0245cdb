using System.Collections.ObjectModel;
using System.Globalization;

namespace Bct;

/// <summary>A read-only list whose text is its items, so that it fills a table cell with values.</summary>
public class ValueList<T> : ReadOnlyCollection<T>
{
    internal ValueList(IList<T> items)
        : base(items) { }

    public override string ToString() =>
        string.Join(", ", this.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)));
}
