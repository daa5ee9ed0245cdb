using System.Diagnostics;
using Bct.Storage;

namespace Bct.Tests.Storage;

public sealed class AtomicFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bct-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_folder_with_a_volume_mounted_in_it_is_no_relative_link()
    {
        string path = At("disk/model.bct");

        string resolved = Links.Resolve(path, part => part == At("disk") ? $@"Volume{Guid.Empty:B}\" : null);

        Assert.Equal(path, resolved);
    }

    [Fact]
    public void A_relative_link_in_a_linked_folder_leads_where_the_system_goes()
    {
        Directory.CreateDirectory(At("store/v1"));
        Directory.CreateDirectory(At("work"));
        File.WriteAllText(At("work/base"), "other");
        File.CreateSymbolicLink(At("store/v1/now"), "../base");
        Directory.CreateSymbolicLink(At("work/data"), "../store/v1");

        Save("work/data/now");

        Assert.Equal(("other", "new"), (File.ReadAllText(At("work/base")), File.ReadAllText(At("store/base"))));
        Assert.NotNull(new FileInfo(At("store/v1/now")).LinkTarget);
    }

    [Fact]
    public void A_read_only_file_and_a_loop_are_refused()
    {
        File.WriteAllText(At("kept"), "old");
        new FileInfo(At("kept")).IsReadOnly = true;
        File.CreateSymbolicLink(At("loop"), "loop");

        Assert.Equal("ReadOnlyFile", Assert.Throws<BctException>(() => Save("kept")).Id);
        Assert.Contains("loop", Assert.Throws<BctException>(() => Save("loop")).Message);
        Assert.Equal("old", File.ReadAllText(At("kept")));
        new FileInfo(At("kept")).IsReadOnly = false;
    }

    [Fact]
    public void On_Unix_the_owner_and_mode_are_kept_and_a_pipe_is_not_replaced()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;
        File.WriteAllText(At("owned"), "old");
        File.SetUnixFileMode(At("owned"), Mode);
        Process.Start("mkfifo", [At("pipe")]).WaitForExit();
        if (Environment.IsPrivilegedProcess)
        {
            Process.Start("chown", ["1234:4321", At("owned")]).WaitForExit();
            Assert.Equal((1234u, 4321u), UnixFile.Of(At("owned")).Value.Owner);
        }

        var owner = UnixFile.Of(At("owned")).Value.Owner;
        Save("owned");

        Assert.Equal((owner, Mode), (UnixFile.Of(At("owned")).Value.Owner, File.GetUnixFileMode(At("owned"))));
        Assert.Equal("NotAFile", Assert.Throws<BctException>(() => Save("pipe")).Id);
    }

    [Fact]
    public void A_save_clears_what_a_killed_one_left_but_not_what_a_running_one_writes()
    {
        File.WriteAllText(At($".bct-{Guid.NewGuid():N}.tmp"), "half");
        File.WriteAllText(At(".bct-notes.tmp"), "the user's");

        AtomicFile.Write(At("outer"), replace: true, stream =>
        {
            stream.WriteByte(1);
            stream.Flush();
            Save("inner");
        });

        Assert.Equal([".bct-notes.tmp", "inner", "outer"], folder.GetFiles().Select(file => file.Name).Order());
    }

    [Fact]
    public void An_error_names_the_users_file()
    {
        var error = Assert.Throws<IOException>(() =>
            AtomicFile.Write(At("mine"), replace: true, stream =>
                throw new IOException($"Full: {((FileStream)stream).Name}")
            )
        );

        Assert.EndsWith($"Full: {At("mine")}", error.Message);
        Assert.Empty(folder.GetFiles());
    }

    private string At(string name) => Path.Combine(folder.FullName, name);

    private void Save(string name) => AtomicFile.Write(At(name), replace: true, stream => stream.Write("new"u8));
}
