using System.Management.Automation;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Bct.Samples;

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
        AssemblyLoadContext.Default.Resolving += (_, name) =>
            name.Name == "Bct.Core" ? context.LoadFromAssemblyName(name) : null;
        Publish(context.LoadFromAssemblyName(new("Bct.Core")));
        StartWarmUp();
        return context;
    }

    /// <summary>A method apart, since Bct.Core must be loadable by the time this one is compiled.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void StartWarmUp() => WarmUp.Start();

    /// <summary>
    /// PowerShell looks for types only in the default context. Accelerators, added the way about_Classes describes,
    /// let scripts write [Bct.Inference.Model].
    /// </summary>
    private static void Publish(Assembly core)
    {
        var add = typeof(PSObject)
            .Assembly.GetType("System.Management.Automation.TypeAccelerators")
            ?.GetMethod("Add")
            ?.CreateDelegate<Action<string, Type>>();
        foreach (Type type in core.GetExportedTypes())
        {
            add?.Invoke(type.FullName!, type);
        }
    }
}
