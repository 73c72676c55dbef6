using System.CommandLine;

RootCommand root = new("Measures CvrpFunctions. Run one benchmark at a time on an otherwise idle machine.")
{
};
return await root.Parse(args).InvokeAsync();
