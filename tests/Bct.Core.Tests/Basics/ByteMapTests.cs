using CsCheck;

namespace Bct.Tests.Basics;

public class ByteMapTests
{
    [Fact]
    public void Translating_is_looking_up_each_byte_until_a_stop() =>
        Gen.Select(
                Gen.Byte[0, 129].Array[0, 200],
                Gen.Frequency((60, Gen.Byte[0, 130]), (1, Gen.Const((byte)255))).Array[256]
            )
            .ForAll(500, input =>
            {
                (byte[] bytes, byte[] table) = input;
                byte[] entries = new byte[bytes.Length];

                int count = ByteMap.Translate(bytes, table, entries);

                Assert.Equal(bytes.Select(next => table[next]).TakeWhile(entry => entry != 255), entries[..count]);
            });
}
