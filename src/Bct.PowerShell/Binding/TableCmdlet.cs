using Bct.Data;
using Bct.Reading;

namespace Bct.PowerShell.Binding;

/// <summary>The parameters that say how to read a file of symbols or numbers.</summary>
public abstract class TableCmdlet : FileCmdlet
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
    [ValidateNotNullOrEmpty]
    public string? Separator { get; set; }

    [Parameter]
    public SwitchParameter Pool { get; set; }

    [Parameter]
    public object[]? Missing { get; set; }

    [Parameter]
    public char? Delimiter { get; set; }

    [Parameter]
    public char? DecimalSeparator { get; set; }

    [Parameter]
    public object? Encoding { get; set; }

    [Parameter]
    public string? Sheet { get; set; }

    [Parameter]
    public Transform Transform { get; set; }

    private protected ReadOptions TableOptions =>
        new()
        {
            Format = Format,
            Column = Column ?? [],
            GroupBy = GroupBy ?? [],
            SortBy = SortBy ?? [],
            Given = Given ?? [],
            Wide = Wide,
            Pattern = Pattern,
            Separator = Separator,
            Pool = Pool,
            Missing = Values.Texts(Missing),
            Delimiter = Delimiter,
            DecimalSeparator = DecimalSeparator,
            Encoding = Values.Unwrap(Encoding) switch
            {
                null => null,
                System.Text.Encoding given => given,
                var name => TextEncodings.Named(SymbolText.Of(name)),
            },
            Sheet = Sheet,
            Transform = Transform,
        };
}
