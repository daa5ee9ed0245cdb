using System.Collections;

namespace Bct.Data;

/// <summary>
/// A column that is known beside some data and never predicted, as it was read. It has a value for each symbol of a
/// sequence, or for each row of a series.
/// </summary>
/// <param name="Texts">By code. The first is empty, and stands for a missing value.</param>
internal sealed record GivenValues(string Name, string[] Texts, Codes Codes)
{
    /// <summary>The columns of a table, the period among them. A fit's cost doubles with each.</summary>
    public const int MostColumns = 4;

    public IEnumerable<string> All => Enumerable.Range(0, Codes.Length).Select(i => Texts[Codes[i]]);

    public static GivenValues Of(string name, IEnumerable<string> values)
    {
        var numbers = new Dictionary<string, int> { [""] = 0 };
        var codes = Codes.Of(values.Select(value => NumberIn(numbers, value)));
        return new GivenValues(name, [.. numbers.Keys], codes);
    }

    /// <summary>The columns of several things end to end.</summary>
    public static GivenValues[] Joined(IReadOnlyList<(string Name, GivenValues[] Given)> parts)
    {
        RequireAlike(parts);
        return Array.ConvertAll(parts[0].Given, column =>
            Joined(column.Name, parts.Select(part => Find(part.Given, column.Name)!))
        );
    }

    /// <summary>It is an error if the names of their columns differ.</summary>
    public static void RequireAlike(IReadOnlyList<(string Name, GivenValues[] Given)> parts)
    {
        string[] names = NamesOf(parts[0].Given);
        foreach ((string name, GivenValues[] given) in parts)
        {
            if (given.Length != names.Length || !names.All(column => Find(given, column) is not null))
            {
                throw BctException.Argument(
                    "GivenMismatch",
                    $"{PlainText.Quote(name)} is given {Listed(NamesOf(given))}, but {PlainText.Quote(parts[0].Name)} "
                        + $"is given {Listed(names)}. Read both with the same -Given."
                );
            }
        }
    }

    public static string[] NamesOf(GivenValues[] columns) => Array.ConvertAll(columns, column => column.Name);

    public static GivenValues? Find(GivenValues[] columns, string name) =>
        Array.Find(columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The columns that a model was given, in its order.</summary>
    public static GivenValues[] For(string model, string[] names, string data, GivenValues[] columns) =>
        Array.ConvertAll(names, name =>
            Find(columns, name) is { } column
                ? column with
                {
                    Name = name,
                }
                : throw BctException.Argument(
                    "GivenRequired",
                    $"The model {PlainText.Quote(model)} is given {Listed(names)}, and {PlainText.Quote(data)} has no "
                        + $"{PlainText.Quote(name)}. Give a table with that column, or read it with -Given."
                )
        );

    /// <summary>What a caller says of the steps ahead: for each column a value, or a list of them.</summary>
    public static GivenValues[] Stated(IReadOnlyDictionary<string, object?> given) =>
        [
            .. given.Select(column =>
                Of(
                    column.Key,
                    (column.Value is IEnumerable list and not string ? list.Cast<object?>() : [column.Value]).Select(
                        value => value is null or double.NaN or "NA" ? "" : Spelt(SymbolText.Of(value))
                    )
                )
            ),
        ];

    /// <summary>A model's columns for so many steps, from a value for all steps or one for each.</summary>
    public static GivenValues[] Ahead(string model, string[] names, GivenValues[] stated, int steps)
    {
        BctException Fault(string problem) =>
            BctException.Argument(
                "GivenRequired",
                $"The model {PlainText.Quote(model)} {problem} Say what holds ahead with {Usage(names)}."
            );
        if (Array.Find(stated, one => !names.Contains(one.Name, StringComparer.OrdinalIgnoreCase)) is { } strange)
        {
            throw Fault($"has no given column {PlainText.Quote(strange.Name)}.");
        }

        return Array.ConvertAll(names, name => Find(stated, name) switch
            {
                null => throw Fault($"needs the value of {PlainText.Quote(name)}."),
                { Codes.Length: 1 } one => At([one], Enumerable.Repeat(0, steps))[0],
                { } each when each.Codes.Length >= steps => At([each], Enumerable.Range(0, steps))[0],
                { } few => throw Fault(
                    $"needs one value of {PlainText.Quote(name)} or {steps:N0}, not {few.Codes.Length:N0}."
                ),
            });
    }

    /// <summary>Each program writes true and false in its own letter case.</summary>
    public static string Spelt(string text) => bool.TryParse(text, out bool flag) ? SymbolText.Of(flag) : text;

    /// <summary>The parameter that states them.</summary>
    public static string Usage(string[] names) =>
        $"-Given @{{ {string.Join("; ", names.Select(name => $"{PlainText.Quote(name)} = ..."))} }}";

    /// <summary>The values at some places, of which a negative one has none.</summary>
    public static GivenValues[] At(GivenValues[] columns, IEnumerable<int> places) =>
        Array.ConvertAll(columns, column =>
            column with
            {
                Codes = Codes.Of(places.Select(place => place < 0 ? 0 : column.Codes[place])),
            }
        );

    /// <summary>The error of something that has no use for given columns or a period.</summary>
    public static BctException Refusal(string what, string data) =>
        BctException.Argument(
            "GivenNotSupported",
            $"{what} cannot use the given columns or the period of {PlainText.Quote(data)}. "
                + "Read and fit the data without -Given and -Period."
        );

    /// <summary>The error of values for a model that has no such columns.</summary>
    public static BctException None(string model) =>
        BctException.Argument(
            "ParameterNotApplicable",
            $"The model {PlainText.Quote(model)} has no given columns. Name them in -Given when the data is imported."
        );

    /// <summary>The warning for data that has them, and meets a model that does not.</summary>
    public static string Unused(string model, string data) =>
        $"The model {PlainText.Quote(model)} was fitted with no given columns, "
        + $"so those of {PlainText.Quote(data)} were not used.";

    /// <summary>How often each text occurs.</summary>
    public int[] Counts()
    {
        int[] counts = new int[Texts.Length];
        for (int i = 0; i < Codes.Length; i++)
        {
            counts[Codes[i]]++;
        }

        return counts;
    }

    private static string Listed(string[] names) => names.Length == 0 ? "no column" : PlainText.Some(names);

    private static int NumberIn(Dictionary<string, int> numbers, string text) =>
        numbers.TryAdd(text, numbers.Count) ? numbers.Count - 1 : numbers[text];

    private static GivenValues Joined(string name, IEnumerable<GivenValues> parts)
    {
        var numbers = new Dictionary<string, int> { [""] = 0 };
        var codes = new Codes();
        (string[] Texts, int[] Codes) map = ([], []);
        foreach (GivenValues part in parts)
        {
            // The groups of one file share their texts.
            map = part.Texts == map.Texts ? map : (part.Texts, [.. part.Texts.Select(text => NumberIn(numbers, text))]);
            codes.AddRange(part.Codes.Map(map.Codes), 0, part.Codes.Length);
        }

        return new GivenValues(name, [.. numbers.Keys], codes);
    }
}
