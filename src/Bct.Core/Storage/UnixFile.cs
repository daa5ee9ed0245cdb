using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Bct.Storage;

/// <summary>A file's kind, mode and owner, of which .NET's own classes give only the mode.</summary>
/// <remarks>It starts as the runtime's FileStatus does on every Unix, and leaves room for the rest.</remarks>
[StructLayout(LayoutKind.Explicit, Size = 512)]
internal readonly partial struct UnixFile
{
    private const int KindBits = 0xF000;
    private const int Regular = 0x8000;

    [FieldOffset(4)]
    private readonly int mode;

    [FieldOffset(8)]
    private readonly uint user;

    [FieldOffset(12)]
    private readonly uint group;

    public bool IsRegular => (mode & KindBits) == Regular;

    public (uint User, uint Group) Owner => (user, group);

    /// <summary>Of the file that a path leads to; null if there is none, and on Windows.</summary>
    public static UnixFile? Of(string path) =>
        !OperatingSystem.IsWindows() && Stat(path, out UnixFile file) == 0 ? file : null;

    /// <summary>Gives an open file this mode and owner, and says whether the system allowed the owner.</summary>
    public bool TryImpose(SafeFileHandle file)
    {
        if (OperatingSystem.IsWindows())
        {
            return false;
        }

        bool owned = ChangeOwner((int)file.DangerousGetHandle(), user, group) == 0;
        File.SetUnixFileMode(file, (UnixFileMode)(mode & ~KindBits));
        return owned;
    }

    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, out UnixFile file);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(int descriptor, uint user, uint group);
}
