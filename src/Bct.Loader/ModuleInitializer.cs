using System.Management.Automation;
using System.Runtime.Loader;

namespace Bct.Loader;

/// <summary>
/// Sends requests for Bct.Core to its own load context. It is an assembly apart because PowerShell needs
/// Bct.Core as soon as it inspects the cmdlets, before any code of theirs can run.
/// </summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    // Once a process, and never undone: other runspaces may still use the module when one removes it.
    private static readonly Lazy<DependencyContext> Context = new(Register);

    public void OnImport() => _ = Context.Value;

    private static DependencyContext Register()
    {
        string folder = Path.GetDirectoryName(typeof(ModuleInitializer).Assembly.Location)!;
        var context = new DependencyContext(Path.Combine(folder, "lib"));
        AssemblyLoadContext.Default.Resolving += (_, name) => name.Name == "Bct.Core" ? context.LoadFromAssemblyName(name) : null;
        return context;
    }
}
