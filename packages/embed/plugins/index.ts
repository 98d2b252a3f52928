/** Loads `.zrtl` plugins. None of this is loaded before one is. */
import { FormatError } from "../../diagnostics/index.ts";
import { extensionOf, fileKind, joinPath, listFolder, readBytes, resolvePath } from "../../platform/index.ts";
import type { Context } from "../context.ts";
import type { ModuleSet } from "../modules.ts";
import { PluginFunction } from "./function.ts";
import { PluginInstance } from "./instance.ts";
import { EXPORT_NAME, readPlugin } from "./read.ts";
import { PluginSymbol } from "./symbol.ts";

export function pluginsIn(folder: string): string[] {
  const paths = listFolder(folder).map((name) => joinPath(folder, name));
  return paths.filter((path) => extensionOf(path).toLowerCase() === ".zrtl" && fileKind(path) !== "folder");
}

/** All of them or none. Gives the names of their exports. */
export function loadPlugins({ context, modules }: { context: Context; modules: ModuleSet }, paths: string[]): string[] {
  try {
    return paths.map((path) => open(context, path)).flatMap((plugin) => install(context, modules, plugin));
  } finally {
    context.settle();
  }
}

function open(context: Context, path: string): PluginInstance {
  try {
    return new PluginInstance(context, path, readPlugin(readBytes(path)));
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(`cannot load the plugin ${path}: ${error.message}`) : error;
  }
}

function install(context: Context, modules: ModuleSet, plugin: PluginInstance): string[] {
  const { linker, warn } = context;

  return plugin.exports.map((exported) => {
    const { name } = exported;
    const old = linker.find(name);
    const isPlugin = old instanceof PluginSymbol;
    if (isPlugin && resolvePath(old.path) !== resolvePath(plugin.path)) {
      warn(`the export '${name}' of ${old.path} is replaced by ${plugin.path}`);
    }
    if (isPlugin && old.moveTo(plugin, exported)) return name;

    const symbol = new PluginSymbol(plugin, exported);
    linker.define(name, symbol);
    modules.plug(new PluginFunction(context, name, symbol));

    // Most languages cannot spell a dollar sign in a name.
    const alias = name.replace(EXPORT_NAME, "$1_$2");
    if ([undefined, old].includes(linker.find(alias))) linker.define(alias, symbol);
    return name;
  });
}
