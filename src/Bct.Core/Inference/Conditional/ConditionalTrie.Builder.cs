using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Inference;

internal sealed partial class ConditionalTrie
{
    /// <summary>
    /// Sorts the points of each context by each of its questions, depth first. A stage and the first of its points name
    /// a context, which is how a second route finds it.
    /// </summary>
    private sealed class Builder
    {
        private const int BytesPerNode = 250;

        private readonly ConditionalTrie trie;
        private readonly Growth growth;
        private readonly Work work;
        private readonly int[] points;
        private readonly int[] scratch;
        private readonly int[]? weights;
        private readonly int routes;

        // By first point and stage within a depth: one more than the last node that was made. Deeper contexts are
        // finished before shallower ones, so no route asks for an earlier one.
        private readonly int[] latest;

        // By answer, while one variable is being tallied; and the answers that came.
        private readonly Group[] byAnswer;
        private readonly int[] answers;

        // The children of the contexts on the way down from the root.
        private Group[] pending = new Group[64];
        private int pendingCount;
        private int edgeCount;

        public Builder(ConditionalTrie trie, Growth growth, Work work)
        {
            this.trie = trie;
            this.growth = growth;
            this.work = work;
            Observed data = trie.Data;
            points = [.. data.Positions];
            scratch = new int[points.Length];
            weights = data.Weights;
            routes = trie.Questions.Routes;
            latest = new int[Arrays.Checked((points.DefaultIfEmpty().Max() + 1L) * routes)];

            // One more, for a value that a model lacks.
            byAnswer = new Group[data.Variables.Append(data.Target).Max(variable => variable.Arity) + 1];
            answers = new int[byAnswer.Length];
        }

        public int Build() => points.Length == 0 ? Unseen : Grow(0, 0, points.Length, splits: true);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Grow(int stage, int start, int length, bool splits)
        {
            int kinds = Tally(trie.Data.Target, start, length);
            int firstEntry = trie.EntryCount;
            int total = 0;
            int point = int.MaxValue;
            Reserve(ref trie.rows, (long)firstEntry + kinds, start);
            foreach (int symbol in answers.AsSpan(0, kinds))
            {
                trie.rows[trie.EntryCount++] = new SymbolCount(symbol, byAnswer[symbol].Total);
                total += byAnswer[symbol].Total;
                point = Math.Min(point, byAnswer[symbol].Point);
                byAnswer[symbol] = default;
            }

            Question[] questions = trie.Questions[stage];
            splits &= questions.Length > 0 && total >= growth.FewestSplit && (kinds > 1 || growth.SplitsCertain);
            int firstBranch = splits ? trie.BranchCount : -1;
            if (splits)
            {
                Reserve(ref trie.branches, trie.BranchCount += questions.Length, start);
                for (int i = 0; i < questions.Length; i++)
                {
                    (int First, int Count) branch = Split(questions[i], start, length);
                    trie.branches[firstBranch + i] = branch;
                }
            }

            return Add(new Node(stage, point, total, firstEntry, kinds, firstBranch), start);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (int First, int Count) Split(Question question, int start, int length)
        {
            Variable variable = trie.Data.Variables[question.Variable];
            int kinds = Tally(variable, start, length);
            int first = pendingCount;
            Arrays.Reserve(ref pending, first + kinds + 1);
            var rest = new Group { Answer = Rest, Point = int.MaxValue };
            bool anyNew = false;
            foreach (int answer in answers.AsSpan(0, kinds))
            {
                Group group = byAnswer[answer] with { Answer = answer };
                if (group.Total < growth.FewestApart)
                {
                    (rest.Length, rest.Total) = (rest.Length + group.Length, rest.Total + group.Total);
                    byAnswer[answer].Answer = -1;
                    continue;
                }

                group.Child = group.Total == 1 ? ~group.Point : Known(question.After(answer), group.Point);
                anyNew |= group.Child == Unseen;
                byAnswer[answer].Answer = pendingCount;
                pending[pendingCount++] = group;
            }

            if (rest.Length > 0)
            {
                pending[pendingCount++] = rest with { Child = Unseen };
            }

            if (anyNew || rest.Length > 0)
            {
                Sort(variable, start, length, first);
            }

            foreach (int answer in answers.AsSpan(0, kinds))
            {
                byAnswer[answer] = default;
            }

            (int firstEdge, int count) = (edgeCount, pendingCount - first);
            Reserve(ref trie.edges, (long)edgeCount + count, start);
            edgeCount += count;
            for (int i = 0; i < count; start += pending[first + i++].Length)
            {
                Group group = pending[first + i];
                int child = group.Child == Unseen ? GrowChild(question.After(group.Answer), start, group) : group.Child;
                trie.edges[firstEdge + i] = new Edge(group.Answer, child);
            }

            pendingCount = first;
            return (firstEdge, count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int GrowChild(int stage, int start, Group group)
        {
            int node = Grow(stage, start, group.Length, splits: group.Answer != Rest);
            if (routes > 0 && group.Answer != Rest)
            {
                latest[(group.Point * routes) + (stage % routes)] = node + 1;
            }

            return node;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int Known(int stage, int point) =>
            routes > 0
            && latest[(point * routes) + (stage % routes)] - 1 is >= 0 and int node
            && trie.nodes[node].Stage == stage
                ? node
                : Unseen;

        /// <summary>Puts the points in the order of the pending children, of which the last may be the rest.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Sort(Variable variable, int start, int length, int first)
        {
            for (int child = first, next = 0; child < pendingCount; next += pending[child++].Length)
            {
                pending[child].Next = next;
            }

            Span<int> own = points.AsSpan(start, length);
            foreach (int position in own)
            {
                int child = byAnswer[variable.At(position)].Answer;
                scratch[pending[child < 0 ? pendingCount - 1 : child].Next++] = position;
            }

            scratch.AsSpan(0, length).CopyTo(own);
        }

        /// <returns>How many answers came. They are listed in order.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Tally(Variable variable, int start, int length)
        {
            int kinds = 0;
            foreach (int position in points.AsSpan(start, length))
            {
                int answer = variable.At(position);
                ref Group group = ref byAnswer[answer];

                // Sorting by an earlier question has left the points in no order.
                group.Point = group.Length == 0 ? position : Math.Min(group.Point, position);
                group.Total += weights is null ? 1 : weights[position];
                if (group.Length++ == 0)
                {
                    answers[kinds++] = answer;
                }
            }

            if (kinds > 2 || (kinds == 2 && answers[0] > answers[1]))
            {
                Order(answers.AsSpan(0, kinds));
            }

            return kinds;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Order(Span<int> few)
        {
            const int MostInserted = 8;
            if (few.Length > MostInserted)
            {
                few.Sort();
                return;
            }

            for (int i = 1; i < few.Length; i++)
            {
                for (int j = i; j > 0 && few[j - 1] > few[j]; j--)
                {
                    (few[j - 1], few[j]) = (few[j], few[j - 1]);
                }
            }
        }

        /// <summary>
        /// Fresh memory is much of the cost, so an array grows to what the points so far suggest for all.
        /// </summary>
        /// <param name="done">About how many points have all their contexts.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Reserve<T>(ref T[] array, long length, int done)
        {
            const double Spare = 1.1;
            const double MostGrowth = 8;
            if (length > array.Length)
            {
                double growth = Math.Min(Spare * points.Length / (done + 1), MostGrowth);
                Arrays.Reserve(ref array, Math.Max(length, Math.Min((long)(growth * length), Array.MaxLength)));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Add(Node node, int start)
        {
            if (trie.NodeCount % StepsPerReport.Medium == 0 || node.Total > StepsPerReport.Medium)
            {
                work.Report("Grouping contexts", start, points.Length);
            }

            if (trie.NodeCount == trie.nodes.Length)
            {
                Limits.RequireMemory(
                    (long)BytesPerNode * trie.NodeCount,
                    $"Holding over {trie.NodeCount:N0} contexts",
                    "Lower -Depth, give fewer columns or use less data."
                );
                Reserve(ref trie.nodes, trie.NodeCount + 1L, start);
            }

            trie.nodes[trie.NodeCount] = node;
            return trie.NodeCount++;
        }

        /// <summary>The points that give one answer.</summary>
        private struct Group
        {
            /// <summary>In a tally, once it is pending: its place there, or -1 if it is pooled.</summary>
            public int Answer;
            public int Length;
            public int Total;
            public int Point;
            public int Child;

            /// <summary>Where its next point goes.</summary>
            public int Next;
        }
    }
}
