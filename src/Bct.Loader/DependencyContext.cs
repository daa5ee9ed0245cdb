using System.Reflection;
using System.Runtime.Loader;

namespace Bct.Loader;

/// <summary>Holds Bct.Core and the libraries it uses, apart from the versions that other modules load.</summary>
internal sealed class DependencyContext(string folder) : AssemblyLoadContext("Bct")
{
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(folder, assemblyName.Name + ".dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
