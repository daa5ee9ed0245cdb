using Bct.Data;

namespace Bct.Reading;

/// <summary>Refuses measurements, ids and whole lines given as symbols: any fit of them would be meaningless.</summary>
internal static class SymbolDoubts
{
    private const int MostFractions = 20;

    public static void Review(string name, Alphabet alphabet, long count, Work work)
    {
        int distinct = alphabet.Count;
        bool fractions = alphabet.IsNumeric && alphabet.Any(symbol => symbol is double), mostlyOnce = 2L * distinct > count;
        bool codes = alphabet.IsNumeric && distinct > 0 && alphabet[0] is 0 or 1 && alphabet[^1] is int last && last <= distinct;
        bool scattered = alphabet.IsNumeric && !codes && distinct > 100 && 3L * distinct > count;
        if (!(fractions || mostlyOnce || scattered || 10L * distinct > count) || distinct < 5)
        {
            return;
        }

        string finding = $"{PlainText.Quote(name)} has {distinct:N0} distinct values among {count:N0} ({PlainText.Some(alphabet.Texts, 3)})";
        const string Discretise = "Discretise numbers with -Threshold, -Bins or -BinWidth of Import-BctSequence or ConvertTo-BctSequence, or model them as they are with New-BctArModel.";
        const string Insist = "If they really are symbols, list them in -Alphabet.";
        if (fractions ? distinct > MostFractions || mostlyOnce : alphabet.IsNumeric && (scattered || (mostlyOnce && count >= 100)))
        {
            throw BctException.BadData("NotSymbols", $"{finding}: they look like measurements or ids, not symbols. {Discretise} {Insist}");
        }

        if (mostlyOnce && count >= 100)
        {
            throw BctException.BadData(
                "NotSymbols", $"{finding}: they look like ids or whole lines, not symbols. Take the kind of event with -Column or -Property, or join lines of characters with -Format Characters or Get-Content -Raw. {Insist}");
        }

        if (!fractions && (distinct > 50 || (mostlyOnce && count >= 20)))
        {
            work.Warn($"{finding}, so few repeat often enough to learn from. {(alphabet.IsNumeric ? Discretise : "A coarser kind of event would tell more.")}");
        }
    }
}
