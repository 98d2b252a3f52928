/** What `require` finds besides Lua source: modules that the host has loaded, and those of other languages. */
import { CompileError, RuntimeError } from "../../../packages/diagnostics/index.ts";
import {
  type ImportedModule,
  identityOf,
  type Kept,
  kindOf,
  type Realm,
  type SourceRequest,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { Kind, NIL } from "../../../packages/hir/index.ts";
import type { LuaModule } from "./module.ts";

/** A file that `require` has run. */
export interface Required {
  /** Its key in `package.loaded`. */
  readonly name: string;
  readonly file: string;
  readonly chunkName: string;
}

/** The table that stands for a module of another language. */
interface Foreign {
  readonly table: Kept;
  /** The keys that the module has filled. */
  readonly keys: Set<string>;
}

export class Packages {
  /** The named modules that have run, oldest first. */
  readonly named = new Set<LuaModule>();
  readonly #realm: Realm;
  readonly #required = new Map<string, Required>();
  readonly #foreign = new Map<ImportedModule, Foreign>();

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  /** It takes the place of what `require` has run from the same file. */
  add(module: LuaModule): void {
    const required = module.file === undefined ? undefined : this.#required.get(module.file);
    if (required) this.forgetRequired([required]);
    this.named.add(module);
  }

  /** By its name or its file. */
  required(key: string): Required | undefined {
    return [...this.#required.values()].findLast(({ name }) => name === key) ?? this.#required.get(identityOf(key));
  }

  /** `package.loaded[name]`. */
  loaded(name: string): Value {
    const { heap, call } = this.#realm;
    return call("rawGet", call("loadedModules"), heap.string(name));
  }

  /** The table of the named module that was loaded from that file. With nil, `require` runs the file. */
  claimFile(name: string, path: string): Value {
    const file = identityOf(path);
    const module = [...this.named].findLast((each) => each.file === file);
    if (module) return module.share();

    this.#required.set(file, { name, file, chunkName: `@${path}` });
    return NIL;
  }

  other(name: string, from: SourceRequest | undefined): Value {
    const own = [...this.named].findLast((module) => module.name === name);
    if (own) return own.value;

    try {
      const { imports } = this.#realm;
      const asPath = name.replace(/(?<=\w)\.(?=\w)/g, "/");
      const module = imports.find(name, from) ?? (asPath === name ? undefined : imports.find(asPath, from));
      return module ? this.#tableOf(module) : NIL;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;

      const [{ file, line, message }] = error.diagnostics;
      throw new RuntimeError(`error loading module '${name}' from file '${file}':\n\t${file}:${line}: ${message}`);
    }
  }

  lateImport(table: Value, key: Value): Value {
    const found = [...this.#foreign].find(([, foreign]) => foreign.table.value === table);
    if (!found) return NIL;

    this.#fill(...found);
    return this.#realm.call("rawGet", table, key);
  }

  importChanged(module: ImportedModule): void {
    const foreign = this.#foreign.get(module);
    if (!foreign) return;

    if (module.isLoaded) {
      const { heap, call } = this.#realm;
      for (const key of foreign.keys) call("rawSet", foreign.table.value, heap.string(key), NIL);
      foreign.keys.clear();
      this.#fill(module, foreign);
    } else {
      this.forget(foreign.table.value);
      foreign.table.release();
      this.#foreign.delete(module);
    }
  }

  /** Takes a module's table out of `package.loaded`, under whatever names it is there. */
  forget(table: Value): void {
    const { heap, call } = this.#realm;
    const loaded = call("loadedModules");
    const flat = heap.read.items(call("tableEntries", loaded));
    for (let at = 0; at < flat.length; at += 2) if (flat[at + 1] === table) call("rawSet", loaded, flat[at], NIL);
  }

  /** The next `require` runs the file again. Default: every file. */
  forgetRequired(files: Iterable<Required> = this.#required.values()): void {
    const { heap, call } = this.#realm;
    for (const { name, file } of files) {
      call("rawSet", call("loadedModules"), heap.string(name), NIL);
      this.#required.delete(file);
    }
  }

  #tableOf(module: ImportedModule): Value {
    const known = this.#foreign.get(module);
    if (known) return known.table.value;

    const { heap, call } = this.#realm;
    const foreign = { table: heap.keep(heap.collection("Table")), keys: new Set<string>() };
    this.#foreign.set(module, foreign);
    this.#fill(module, foreign);
    if (module.isLoading) call("importLate", foreign.table.value);
    return foreign.table.value;
  }

  /** `Game.update` goes into a table `Game`. */
  #fill(module: ImportedModule, { table, keys }: Foreign): void {
    const { heap, call } = this.#realm;

    for (const path of module.names) {
      const [first, second] = path.split(".");
      const key = heap.string(first);
      keys.add(first);
      if (second === undefined) {
        call("rawSet", table.value, key, module.bind(path));
        continue;
      }

      if (kindOf(call("rawGet", table.value, key)) !== Kind.table) {
        call("rawSet", table.value, key, heap.collection("Table"));
      }
      call("rawSet", call("rawGet", table.value, key), heap.string(second), module.bind(path));
    }
  }
}
