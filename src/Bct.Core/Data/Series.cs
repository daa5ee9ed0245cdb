namespace Bct.Data;

/// <summary>Finite real values in one or more runs. It never changes.</summary>
public sealed class Series
{
    internal Series(string name, double[] values, Run[] runs, long missingCount)
    {
        Name = name;
        Values = values;
        Runs = runs;
        MissingCount = missingCount;
    }

    /// <summary>A series of one run.</summary>
    internal Series(string name, double[] values)
        : this(name, values, [new Run(0, values.Length, 0)], 0) { }

    /// <summary>The file or group that it came from.</summary>
    public string Name { get; }

    /// <summary>How many values it holds, the missing ones apart.</summary>
    public long ValueCount => Values.Length;

    public int RunCount => Runs.Length;

    public long MissingCount { get; }

    /// <summary>How its values were made from the original ones.</summary>
    public Transform Transform { get; internal init; }

    /// <summary>How it was read. Its model reads later data the same way.</summary>
    public ReadingPlan Plan { get; internal init; } = ReadingPlan.None;

    /// <summary>The runs' values, end to end.</summary>
    internal double[] Values { get; }

    internal Run[] Runs { get; }

    /// <summary>The times of its rows, if its source had them.</summary>
    internal TimeAxis? Times { get; init; }

    /// <summary>The columns that are known beside it, with a value for each row.</summary>
    internal GivenValues[] Given { get; init; } = [];

    /// <summary>Whether its values were dates, which have become seconds from 1970.</summary>
    internal bool OfCalendar { get; init; }

    /// <summary>The rows of its source, with those of missing values and those that a transform used up.</summary>
    internal long RowCount => Original?.RowCount ?? ValueCount + MissingCount;

    /// <summary>The series before its transform, if it has one.</summary>
    internal Series? Original { get; init; }

    /// <summary>Whether missing values follow its last one.</summary>
    internal bool EndsInGap { get; init; }

    /// <summary>The last value before the transform, if there is one and no gap follows.</summary>
    internal double? LastOriginal => Original?.LastValue;

    /// <summary>The last value, unless a gap follows.</summary>
    internal double? LastValue => EndsInGap ? null : Values[^1];

    /// <summary>The values of all runs in order, without the missing ones.</summary>
    public double[] GetValues() => (double[])Values.Clone();

    /// <summary>The time of each of those values; none if its source had no times.</summary>
    public DateTime[] GetTimes() =>
        Times is null
            ? []
            : [.. Runs.SelectMany(run => Enumerable.Range(0, run.Length).Select(i => Times.At(run.Origin + i)))];

    public override string ToString() => PlainText.Visible(Name);

    /// <summary>The row of each value.</summary>
    internal IEnumerable<int> Rows() => Runs.SelectMany(run => Enumerable.Range((int)run.Origin, run.Length));

    /// <summary>Its first so many values, at their own rows and times.</summary>
    internal Series First(int count)
    {
        Run[] runs =
        [
            .. Runs.TakeWhile(run => run.Start < count)
                .Select(run => run with { Length = Math.Min(run.Length, count - run.Start) }),
        ];
        return new Series(Name, Values[..count], runs, runs[^1].Origin + runs[^1].Length - count)
        {
            Times = Times,
            Given = Given,
            Plan = Plan,
            Transform = Transform,
        };
    }

    /// <summary>Its last so many values, or all.</summary>
    internal Series Last(int count)
    {
        int first = Math.Max(Values.Length - count, 0);
        Run Cut(Run run)
        {
            int cut = Math.Max(first - run.Start, 0);
            return new Run(run.Start + cut - first, run.Length - cut, run.Origin + cut);
        }

        return first == 0
            ? this
            : new Series(Name, Values[first..], [.. Runs.Where(run => run.End > first).Select(Cut)], MissingCount)
            {
                Times = Times,
                Plan = Plan,
            };
    }

    /// <summary>
    /// A series with times and no transform, without its first so many rows; null if that leaves no value.
    /// </summary>
    internal Series? From(int row)
    {
        Series kept = Last((int)Runs.Sum(run => Math.Clamp(run.Origin + run.Length - row, 0, run.Length)));
        Run[] runs = Array.ConvertAll(kept.Runs, run => run with { Origin = run.Origin - row });
        return runs.Length == 0
            ? null
            : new Series(Name, kept.Values, runs, RowCount - row - kept.ValueCount)
            {
                Times = Times! with { Ticks = Times.Ticks[row..] },
                Given = GivenValues.At(Given, Enumerable.Range(row, (int)RowCount - row)),
                Plan = Plan,
                EndsInGap = EndsInGap,
            };
    }

    /// <summary>A series with times and no transform, after missing values at some earlier times.</summary>
    internal Series After(long[] absent) =>
        new(
            Name,
            Values,
            Array.ConvertAll(Runs, run => run with { Origin = run.Origin + absent.Length }),
            MissingCount + absent.Length
        )
        {
            Times = Times! with { Ticks = [.. absent, .. Times.Ticks] },
            Given = GivenValues.At(Given, Enumerable.Range(-absent.Length, absent.Length + (int)RowCount)),
            Plan = Plan,
            EndsInGap = EndsInGap,
        };

    /// <summary>The series before its transform, which must be this one or none.</summary>
    internal Series Before(Transform transform) =>
        Transform == Transform.None || Transform == transform
            ? Original ?? this
            : throw BctException.Argument(
                "TransformMismatch",
                $"{PlainText.Quote(Name)} has the transform {Transform}, but "
                    + $"{(transform == Transform.None ? "none" : transform)} is needed. Import it again without one."
            );

    /// <summary>The changes within each run.</summary>
    internal Series Transformed(Transform transform) =>
        transform == Transform.None || transform == Transform
            ? this
            : Before(transform).Changes(transform, null)
                ?? throw BctException.BadData(
                    "TooShort",
                    $"{PlainText.Quote(Name)} has no two values in a row, so -Transform leaves nothing."
                );

    /// <summary>The changes within each run, unless it has the transform already; null when there are none.</summary>
    /// <param name="before">The value just before the first, when this series continues another.</param>
    internal Series? Changes(Transform transform, double? before)
    {
        if (transform == Transform)
        {
            return this;
        }

        var changes = new List<double>(Values.Length);
        var runs = new List<Run>();
        foreach (Run run in Runs)
        {
            int skipped = before is not null && run.Origin == 0 ? 0 : 1;
            if (run.Length > skipped)
            {
                runs.Add(
                    new Run(changes.Count, run.Length - skipped, run.Origin + skipped) { Lead = run.Lead + skipped }
                );
            }

            for (int i = run.Start + skipped; i < run.End; i++)
            {
                double earlier = i == run.Start ? before!.Value : Values[i - 1];
                double change = transform.Apply(earlier, Values[i]);
                changes.Add(
                    double.IsFinite(change)
                        ? change
                        : throw BctException.BadData(
                            "TransformUndefined",
                            $"{transform} is not defined from {SymbolText.Of(earlier)} to "
                                + $"{SymbolText.Of(Values[i])}, at index {run.Origin + i - run.Start} of "
                                + $"{PlainText.Quote(Name)}. Use -Transform Difference, "
                                + "or list the value in -Missing."
                        )
                );
            }
        }

        return changes.Count > 0
            ? new Series(Name, [.. changes], [.. runs], MissingCount)
            {
                Transform = transform,
                Original = this,
                Given = Given,
                Times = Times,
                Plan = Plan,
                EndsInGap = EndsInGap || Runs[^1].Origin + Runs[^1].Length > runs[^1].Origin + runs[^1].Length,
            }
            : null;
    }
}
