using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Bct.Tests;

public partial class LayerTests
{
    /// <summary>A folder may use only those before it.</summary>
    private static readonly string[] Order =
    [
        "Basics",
        "Data",
        "Tries",
        "Leaves",
        "Inference",
        "Selection",
        "Prediction",
        "Entropy",
        "Pairs",
        "Groups",
        "Autoregression",
        "Forecasting",
        "Fields",
        "Simulation",
        "Checks",
        "Shards",
        "Reading",
        "Display",
        "Plots",
        "Reports",
        "Storage",
        "Watching",
        "Samples",
    ];

    [Fact]
    public void Folders_depend_one_way()
    {
        string[] folders = Directory.GetDirectories(Source());
        Assert.Equal(Order.Order(), folders.Select(Path.GetFileName).Order());
        Assert.Empty(
            from folder in folders
            from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            from used in Using().Matches(File.ReadAllText(file))
            where Array.IndexOf(Order, used.Groups[1].Value) > Array.IndexOf(Order, Path.GetFileName(folder))
            select $"{file} uses {used.Groups[1].Value}"
        );
    }

    private static string Source([CallerFilePath] string here = "") =>
        Path.Combine(Path.GetDirectoryName(here), "..", "..", "src", "Bct.Core");

    [GeneratedRegex(@"^using Bct\.(\w+);", RegexOptions.Multiline)]
    private static partial Regex Using();
}
