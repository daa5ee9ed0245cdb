using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bct.Benchmarks;

/// <summary>
/// Order 2 with an intercept, depth 10, threshold 0 and τ = λ = 1, the plain way: each point is added to the sums of every
/// node on its path in an uncompressed trie, and every node is refitted whenever a result is needed.
/// </summary>
internal sealed class PlainAutoregression
{
    private const int Depth = 10;
    private const int Width = 3;

    private readonly double[] values;
    private readonly Node root = new();

    public PlainAutoregression(double[] values, int count)
    {
        this.values = values;
        for (int t = Depth; t < count; t++)
        {
            Add(t);
        }
    }

    public static double RollingError(double[] values, int train)
    {
        var model = new PlainAutoregression(values, train);
        double squares = 0;
        for (int t = train; t < values.Length; t++)
        {
            model.LogEvidence();
            squares += Math.Pow(values[t] - model.Forecast(t), 2);
            model.Add(t);
        }

        return squares / (values.Length - train);
    }

    public double LogEvidence() => Refit(root, 0);

    private static double Refit(Node? node, int depth)
    {
        if (node is null)
        {
            return 0;
        }

        var factor = (
            Matrix<double>.Build.DenseOfArray(node.Products) + Matrix<double>.Build.DenseIdentity(Width)
        ).Cholesky();
        Vector<double> cross = Vector<double>.Build.Dense(node.Cross);
        node.Mean = factor.Solve(cross);
        double shape = 1 + (node.Count / 2.0);
        double own =
            SpecialFunctions.GammaLn(shape)
            - (shape * Math.Log(1 + ((node.Squares - (cross * node.Mean)) / 2)))
            - (((node.Count * Math.Log(2 * Math.PI)) + factor.DeterminantLn) / 2);
        double weighted =
            depth == Depth
                ? own
                : LogMath.Add(own, Refit(node.Children[0], depth + 1) + Refit(node.Children[1], depth + 1))
                    - LogMath.Ln2;
        node.Stop = depth == Depth ? 1 : Math.Exp(own - weighted) / 2;
        return weighted;
    }

    private double Forecast(int t)
    {
        (double mean, double reach, int back) = (0, 1, 0);
        for (
            Node? node = root;
            node is not null;
            node = back < Depth ? node.Children[values[t - ++back] > 0 ? 1 : 0] : null
        )
        {
            mean +=
                reach * node.Stop * (node.Mean![0] + (node.Mean[1] * values[t - 1]) + (node.Mean[2] * values[t - 2]));
            reach *= 1 - node.Stop;
        }

        return mean;
    }

    private void Add(int t)
    {
        Span<double> row = [1, values[t - 1], values[t - 2]];
        Node node = root;
        for (int back = 1; ; back++)
        {
            node.Count++;
            node.Squares += values[t] * values[t];
            for (int i = 0; i < Width; i++)
            {
                node.Cross[i] += row[i] * values[t];
                for (int j = 0; j < Width; j++)
                {
                    node.Products[i, j] += row[i] * row[j];
                }
            }

            if (back > Depth)
            {
                return;
            }

            node = node.Children[values[t - back] > 0 ? 1 : 0] ??= new Node();
        }
    }

    private sealed class Node
    {
        public Node?[] Children { get; } = new Node?[2];

        public double[] Cross { get; } = new double[Width];

        public double[,] Products { get; } = new double[Width, Width];

        public int Count { get; set; }

        public double Squares { get; set; }

        public double Stop { get; set; }

        public Vector<double>? Mean { get; set; }
    }
}
