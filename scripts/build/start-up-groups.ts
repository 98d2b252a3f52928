/**
 * Left alone, the bundler makes a file for each combination of entries that share a module, and each file costs a start
 * up to a millisecond. So what is always loaded together goes into one.
 */
import type { Rolldown } from "tsdown";

interface Group {
  name: string;
  test(id: string): boolean;
}

/** `chunks` are those of a build with no groups. */
export function startUpGroups(chunks: readonly Rolldown.OutputChunk[]): Group[] {
  const modulesOf = (...names: string[]): string[] => {
    const loaded = new Set(chunks.filter(({ name }) => names.includes(name)));
    for (const { imports } of loaded)
      for (const chunk of chunks) if (imports.includes(chunk.fileName)) loaded.add(chunk);
    return [...loaded].flatMap(({ moduleIds }) => moduleIds);
  };
  const common = (a: string[], b: string[]): string[] => a.filter((id) => b.includes(id));

  const ofDynamicRuns = common(modulesOf("dynamic", "lua"), modulesOf("dynamic", "wren"));
  const core = new Set([...modulesOf("index"), ...common(modulesOf("typed"), ofDynamicRuns)]);
  // What is loaded by name has to stay a file of its own.
  const named = chunks.find(({ name }) => name === "dynamic")?.moduleIds ?? [];
  const managed = new Set(ofDynamicRuns.filter((id) => !core.has(id) && !named.includes(id)));

  return [
    { name: "core", test: (id) => core.has(id) },
    { name: "managed", test: (id) => managed.has(id) },
  ];
}
