namespace Bct.PowerShell.Binding;

/// <summary>
/// A cmdlet that writes a picture or page, and fits a model when it is given data. Its parameters are in
/// Parameters/Fitting.cs.
/// </summary>
public abstract partial class PictureCmdlet : ExportCmdlet;
