using System.Text;
using QorTrial.Commands;

// The console's own writer follows the locale and writes 256 bytes at a time. Results are UTF-8, and may be large.
await using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 15)
{
    AutoFlush = true,
};
return await CommandLine.RunAsync(args, TextWriter.Synchronized(output), Console.Error);
