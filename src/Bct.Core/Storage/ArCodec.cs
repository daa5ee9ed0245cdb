using Bct.Autoregression;
using Bct.Data;

namespace Bct.Storage;

/// <summary>The sections of a saved autoregressive model.</summary>
internal static class ArCodec
{
    private const string Contender = "contender";
    private const string Treatment = "treatment";
    private const string Ending = "ending";
    private const string Past = "history";
    private const string Seasons = "seasons";
    private const string Given = "effects";

    public static void WriteSections(PackWriter writer, ArModel model) =>
        writer.Sections([
            (Contender, section => WriteContender(section, model)),
            (Treatment, model.Filter is { } filter ? section => Write(section, filter) : null),
            (Ending, model.Ending.Values.Length > 0 ? section => Write(section, model.Ending) : null),
            (Past, model.History.Values.Length > 0 ? section => Write(section, model.History) : null),
            (
                Seasons,
                model.StatedSeasons.Length > 0
                    ? section => section.List(model.StatedSeasons, period => section.Count(period))
                    : null
            ),
            (Given, model.Effects is { } effects ? section => EffectsCodec.Write(section, effects) : null),
            .. model.Plan == ReadingPlan.None ? [] : ReadingCodec.Sections(model.Plan),
        ]);

    /// <summary>Completes a model whose last value has been read.</summary>
    public static void ReadSections(PackReader reader, ArModel model)
    {
        Sections sections = reader.Sections();
        model.Trail = model.Recent;
        sections.Read(Contender, section => ReadContender(section, model));
        model.Filter = sections.Read(Treatment, ReadFilter);
        model.Ending = sections.Read(Ending, ReadEnding) ?? EndingOf(model);
        model.History = sections.Read(Past, ReadHistory) ?? History.None;
        model.StatedSeasons = sections.Read(Seasons, section =>
            section.List(() => Math.Max(section.Small(Limits.Season), 1))
        ) ?? [];
        model.Effects = sections.Read(Given, EffectsCodec.Read);
        model.Plan = sections.ReadPlan();
        sections.Close();
    }

    public static void Write(this PackWriter writer, Cadence? cadence)
    {
        writer.Count(cadence?.Size ?? 0);
        writer.Count((int)(cadence?.Kind ?? 0));
        if (cadence?.Hours is { } hours)
        {
            writer.Count(hours.Cycle);
            writer.List(hours.Slots, writer.Count);
        }
    }

    public static Cadence? Cadence(this PackReader reader)
    {
        long size = reader.Ticks();
        var kind = (CadenceKind)reader.Small((int)CadenceKind.OpeningHours);
        OpeningHours? hours = kind == CadenceKind.OpeningHours ? new(reader.Ticks(), reader.List(reader.Ticks)) : null;
        PackReader.Require(hours?.IsValid != false, "opening hours are out of order");
        return size == 0 ? null : new Cadence(kind, size) { Hours = hours };
    }

    public static long Ticks(this PackReader reader) => reader.Count(DateTime.MaxValue.Ticks);

    private static void WriteContender(PackWriter writer, ArModel model)
    {
        Array.ForEach([model.LogPrior, model.LogJacobian, model.Bounds.Lowest, model.Bounds.Highest], writer.Number);
        writer.Numbers(model.Trail);
    }

    private static ArModel ReadContender(PackReader reader, ArModel model)
    {
        model.LogPrior = reader.Number();
        model.LogJacobian = reader.Number();
        model.Bounds = new ForecastBounds(reader.NumberOrInfinity(), reader.NumberOrInfinity());
        model.Trail = reader.Numbers();
        PackReader.Require(model.Bounds.Lowest <= model.Bounds.Highest, "a range is empty");
        return model;
    }

    private static void Write(PackWriter writer, KalmanFilter filter)
    {
        Treatment one = filter.Treatment;
        writer.Count(one.Period);
        Array.ForEach(
            [one.Level, one.Slope, one.SlopeStep, one.Damping, one.Season, one.SeasonStep, one.Link.Floor],
            writer.Number
        );
        writer.Count(one.IsSmooth ? 1 : 0);
        writer.Count(filter.Phase);
        writer.Number(filter.Size);
        writer.Count(filter.SizeCount);
        writer.Numbers(filter.State);
        writer.Numbers(filter.Covariance);
    }

    private static KalmanFilter ReadFilter(PackReader reader)
    {
        int period = reader.Small(Math.Min(Limits.Season, reader.Left));
        PackReader.Require(period > 0, "a season has no length");
        var filter = new KalmanFilter(
            new Treatment
            {
                Period = period,
                Level = reader.Number(),
                Slope = reader.Number(),
                SlopeStep = reader.Number(),
                Damping = reader.Number(),
                Season = reader.Number(),
                SeasonStep = reader.Number(),
                Link = new Link(reader.Number()),
                IsSmooth = reader.Small(1) == 1,
            }
        )
        {
            Phase = reader.Small(period - 1),
            Size = Math.Abs(reader.Number()),
            SizeCount = reader.Small(Limits.Season),
        };
        foreach (double[] part in (double[][])[filter.State, filter.Covariance])
        {
            double[] numbers = reader.Numbers();
            PackReader.Require(numbers.Length == part.Length, "a state does not fit its season");
            numbers.CopyTo(part, 0);
        }

        return filter;
    }

    private static void Write(PackWriter writer, History history)
    {
        writer.Numbers(history.Values);
        writer.List(history.Skips, skip => writer.Count(skip + 1L));
    }

    private static History ReadHistory(PackReader reader)
    {
        var history = new History(reader.Numbers(), reader.List(() => (int)(reader.Count(int.MaxValue + 1L) - 1)));
        PackReader.Require(history.Values.Length == history.Skips.Length, "its last values do not fit their gaps");
        return history;
    }

    private static void Write(PackWriter writer, SeriesEnd end)
    {
        writer.Numbers(end.Values);
        writer.List(end.Ages, writer.Count);
        writer.List(end.Times, writer.Count);
        writer.Count(end.Gap);
        writer.Write(end.Cadence);
        writer.List(end.LastTime is { } last ? [last] : Array.Empty<long>(), writer.Count);
    }

    private static SeriesEnd ReadEnding(PackReader reader)
    {
        var end = new SeriesEnd(
            Values: reader.Numbers(),
            Ages: reader.List(() => reader.Count()),
            Times: reader.List(reader.Ticks),
            Gap: reader.Count(),
            Cadence: reader.Cadence(),
            LastTime: reader.List(reader.Ticks) is [long last] ? last : null
        );
        bool aligned =
            end.Ages.Length == end.Values.Length && (end.Times.Length == 0 || end.Times.Length == end.Values.Length);
        PackReader.Require(aligned, "its last values do not fit their times");
        return end;
    }

    /// <summary>
    /// Format 1 has only the last values after their transform. Levels are found backwards from the last: each change
    /// was a shift or a factor.
    /// </summary>
    private static SeriesEnd EndingOf(ArModel model)
    {
        double[] changes = model.Recent;
        double[] past =
            model.Transform == Transform.None ? changes
            : model.LastValue is { } last ? [.. changes.Skip(1), last]
            : [];
        for (int i = past.Length - 2; i >= 0 && model.Transform != Transform.None; i--)
        {
            past[i] =
                model.Transform == Transform.Difference
                    ? past[i + 1] - changes[i + 1]
                    : past[i + 1] / model.Transform.Undo(1, changes[i + 1]);
        }

        return SeriesEnd.None with
        {
            Values = past,
            Ages = [.. past.Select((_, i) => (long)past.Length - 1 - i)],
        };
    }
}
