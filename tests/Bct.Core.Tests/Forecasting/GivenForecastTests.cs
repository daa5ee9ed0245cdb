using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Forecasting;
using Bct.Storage;

namespace Bct.Tests;

public class GivenForecastTests
{
    private const int Known = 600;
    private const int Ahead = 10;

    /// <summary>What each kind of series expects, from its last value, a number and a flag.</summary>
    private static readonly Dictionary<string, Func<double, double, int, double>> Laws = new()
    {
        ["holiday"] = (_, _, flag) => 100 - (80 * flag),
        ["heat and cold"] = (_, heat, _) => 100 + (6 * Math.Abs(heat - 15)),
        ["regime"] = (_, heat, flag) => 200 + ((flag == 1 ? -3 : 3) * heat),
        ["feedback"] = (last, heat, _) => (0.7 * last) + (2 * heat),
    };

    public static TheoryData<string> Kinds => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_planted_effect_is_forecast(string kind)
    {
        (double[] values, GivenValues[] given) = Simulate(kind, 1);

        IReadOnlyList<Forecast> rows = Forecaster.Forecast(ArModel.Fit(Part(values, given, 0, Known)), Ahead, seed: 1);

        Assert.InRange(rows.Average(row => Math.Abs(row.Mean - values[Known + row.Step - 1])), 0, 2.5);
        Assert.InRange(
            rows.Count(row => values[Known + row.Step - 1] is var value && row.Lower < value && value < row.Upper),
            8,
            10
        );
    }

    [Fact]
    public void One_wild_value_neither_makes_a_term_nor_hides_one()
    {
        foreach (int seed in Enumerable.Range(1, 8))
        {
            (double[] values, GivenValues[] given) = Simulate("holiday", seed);
            values[50 * seed] = 9999;

            Effects effects = EffectsFit.Of(Part(values, given, 0, Known), [], Work.None);

            Assert.Equal(-80, effects.Coefficients[0], 1.0);
            Assert.DoesNotContain(effects.Coefficients[1..], coefficient => Math.Abs(coefficient) > 5);
        }
    }

    [Fact]
    public void An_effect_that_is_a_share_of_the_level_gets_a_warning()
    {
        (double[] values, GivenValues[] given) = Simulate("holiday", 1);
        List<string> warnings = [];

        ArModel.Fit(
            Part([.. values.Select((value, i) => value * (1 + (i / 100.0)))], given, 0, Known),
            null,
            new Work { Warning = warnings.Add }
        );

        Assert.Contains(warnings, warning => warning.Contains("no fixed amount"));
    }

    [Fact]
    public void Two_walks_do_not_explain_each_other()
    {
        int fooled = Enumerable
            .Range(0, 20)
            .Count(seed =>
            {
                var random = new RandomSource(seed);
                double[] Walk(double at) => [.. Enumerable.Range(0, 300).Select(_ => at += 0.2 + random.Normal())];
                var series = new Series("walk", Walk(0))
                {
                    Given = [GivenValues.Of("other", Walk(0).Select(SymbolText.Of))],
                };
                return EffectsFit.Of(series, [], Work.None).Terms.Length > 0;
            });

        Assert.InRange(fooled, 0, 1);
    }

    [Fact]
    public void A_saved_and_updated_model_carries_its_effect_on()
    {
        (double[] values, GivenValues[] given) = Simulate("feedback", 2);
        var model = (ArModel)ObjectCodec.Unpack(ObjectCodec.Pack(ArModel.Fit(Part(values, given, 0, Known - 2))));

        model.Update(Part(values, given, Known - 2, Known));

        Assert.Equal(values[Known], Forecaster.Forecast(model)[0].Mean, 4.0);
        Assert.Equal("GivenRequired", Assert.Throws<BctException>(() => Forecaster.Forecast(model, Ahead + 1)).Id);
    }

    [Fact]
    public void A_holiday_is_no_anomaly_but_a_holiday_with_full_sales_is()
    {
        (double[] values, GivenValues[] given) = Simulate("holiday", 3);
        var baseline = ArModel.Fit(Part(values, given, 0, 400));
        Assert.Empty(SeriesCheck.FindAnomalies(Part(values, given, 400, Known), baseline));

        int holiday = Array.FindIndex(values, 450, value => value < 50);
        values[holiday] = 100;
        Assert.Equal(holiday - 400, SeriesCheck.FindAnomalies(Part(values, given, 400, Known), baseline)[0].Index);
    }

    private static (double[] Values, GivenValues[] Given) Simulate(string kind, int seed)
    {
        var random = new RandomSource(seed);
        double[] heat = [.. Enumerable.Range(0, Known + Ahead).Select(_ => Math.Round(30 * random.Uniform(), 1))];
        int[] flags = [.. heat.Select(_ => random.Below(5) == 0 ? 1 : 0)];
        double last = 100;
        return (
            [.. heat.Zip(flags, (degrees, flag) => last = Laws[kind](last, degrees, flag) + random.Normal())],
            [
                GivenValues.Of("heat", heat.Select(SymbolText.Of)),
                GivenValues.Of("flag", flags.Select(flag => $"{flag}")),
            ]
        );
    }

    /// <summary>Some values, and then rows with only the given columns.</summary>
    private static Series Part(double[] values, GivenValues[] given, int from, int to) =>
        new("test", values[from..to], [new Run(0, to - from, 0)], Ahead)
        {
            Given = GivenValues.At(given, Enumerable.Range(from, to - from + Ahead)),
            EndsInGap = true,
        };
}
