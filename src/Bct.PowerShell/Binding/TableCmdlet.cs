using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>The parameters that say how to read a file of symbols or numbers.</summary>
public abstract partial class TableCmdlet : FileCmdlet
{
    [Parameter]
    public DataFormat Format { get; set; }

    [Parameter(Position = 1)]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[]? Column { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [ValidateNotNull]
    public string[]? GroupBy { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [ValidateNotNull]
    public string[]? SortBy { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    [ValidateNotNull]
    public string[]? Given { get; set; }

    [Parameter]
    public SwitchParameter Wide { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Pattern { get; set; }

    [Parameter]
    public char? Delimiter { get; set; }

    [Parameter]
    public char? DecimalSeparator { get; set; }

    [Parameter]
    public object? Encoding { get; set; }

    [Parameter]
    public string? Sheet { get; set; }

    private protected ReadOptions TableOptions =>
        RowOptions with
        {
            Format = Format,
            Column = Column ?? [],
            GroupBy = GroupBy ?? [],
            SortBy = SortBy ?? [],
            Given = Given ?? [],
            Wide = Wide,
            Pattern = Pattern,
            Delimiter = Delimiter,
            DecimalSeparator = DecimalSeparator,
            Encoding = Values.Unwrap(Encoding) switch
            {
                null => null,
                System.Text.Encoding given => given,
                var name => TextEncodings.Named(SymbolText.Of(name)),
            },
            Sheet = Sheet,
        };
}
