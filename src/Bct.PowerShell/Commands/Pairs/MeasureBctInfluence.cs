using Bct.Data;
using Bct.Pairs;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctInfluence")]
[OutputType(typeof(Influence))]
public sealed class MeasureBctInfluence : InformationCmdlet
{
    private readonly List<Sequence> piped = [];
    private Sequence[] sources = [];
    private Sequence[] targets = [];
    private Sequence[] given = [];

    [Parameter]
    [SupportsWildcards]
    public object[]? Source { get; set; }

    [Parameter]
    [SupportsWildcards]
    public object[]? Target { get; set; }

    [Parameter]
    [SupportsWildcards]
    public object[]? Given { get; set; }

    [Parameter]
    public SwitchParameter Simultaneous { get; set; }

    private protected override bool TakesGiven => false;

    private protected override string Accepted =>
        "a -Source and a -Target, or several sequences or files, which are set against each other";

    private protected override bool NeedsData => true;

    private protected override void Begin()
    {
        base.Begin();
        Forbid("does not apply: each sequence has its own. Give it to Import-BctSequence.", nameof(Alphabet));
        sources = SequencesOf(Source, "source");
        targets = SequencesOf(Target, "target");
        given = SequencesOf(Given, "given");
    }

    private protected override void TakeNothing() { }

    private protected override void Take(object input) => piped.Add(Require<Sequence>(input));

    /// <summary>Piped sequences stand for whichever of the source and the target is not given.</summary>
    private protected override void Finish()
    {
        base.Finish();
        if (piped.Count > 0 && sources.Length > 0 && targets.Length > 0)
        {
            Forbid("leaves the other input no part to play. Leave out -Source or -Target.", nameof(Target));
        }

        Sequence[] others = Renamed([.. piped], Names.Distinct(piped.Select(sequence => sequence.Name)));
        (Sequence Source, Sequence Target)[] pairs =
        [
            .. from source in sources.Length > 0 ? sources : others
            from target in targets.Length > 0 ? targets : others
            where source != target || (sources.Length > 0 && targets.Length > 0)
            select (source, target),
        ];
        var options = new InfluenceOptions
        {
            Fit = Options,
            Given = given,
            Simultaneous = Simultaneous,
            Unit = Unit,
            Level = Level,
            Seed = Seed,
        };
        foreach ((Sequence source, Sequence target) in pairs.Length > 0 ? pairs : throw NoInput())
        {
            Attempt(source, () => WriteObject(Influence.Of(source, target, options, Work)));
        }
    }

    private static Sequence[] Renamed(Sequence[] sequences, string[] names) =>
        [.. sequences.Zip(names, (sequence, name) => sequence.Name == name ? sequence : Pooling.Of(name, [sequence]))];

    private Sequence[] SequencesOf(object[]? arguments, string role)
    {
        Sequence[] sequences = [.. InputsOf(arguments).Select(Require<Sequence>)];
        return Renamed(
            sequences,
            Names.Distinct(sequences.Select(sequence => sequence.Name == Values.Name ? role : sequence.Name))
        );
    }
}
