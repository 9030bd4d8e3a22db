namespace MobilitySim.Scenarios.Settings;

/// <summary>Marks a setting that names a file. In a settings file, it is relative to that file.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FilePathAttribute : Attribute;
