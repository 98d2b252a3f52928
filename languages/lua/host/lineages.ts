/** The file-level locals of a Lua module. It has a set for each chunk that was loaded into it. */
import {
  definitionVariables,
  type Kept,
  kindOf,
  type Realm,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { Kind, NIL } from "../../../packages/hir/index.ts";
import { parseChunk } from "./chunks.ts";
import { LuaOutline, RESULT } from "./outline.ts";
import type { Reloaded } from "./reloading.ts";
import { LuaSource } from "./source.ts";

/** By name: the locals, and the variables that hold the functions which it has defined. */
export type Cells = Map<string, Value>;

/** A chunk, and the functions that have since replaced some of its own. */
export interface Lineage {
  readonly source: LuaSource;
  readonly outline: LuaOutline;
  /** A map of its cells. */
  variables: Kept;
}

export class Lineages {
  readonly #realm: Realm;
  readonly #module: Reloaded;
  readonly #bySource = new WeakMap<LuaSource, Lineage>();
  #all: Lineage[] = [];

  constructor(realm: Realm, module: Reloaded) {
    this.#realm = realm;
    this.#module = module;
  }

  all(): readonly Lineage[] {
    return this.#all;
  }

  /** For a function of the module. */
  of(fn: Value): Lineage | undefined {
    return this.#bySource.get(this.#codeOf(fn)?.chunk.source as LuaSource) ?? this.#all.at(-1);
  }

  cellsOf({ variables }: Lineage): Cells {
    return this.read(variables.value);
  }

  read(variables: Value): Cells {
    const { read } = this.#realm.heap;
    return new Map(read.entries(variables).map(([name, cell]) => [read.text(name), cell]));
  }

  extend(lineage: Lineage, patches: readonly LuaSource[], variables: Value): void {
    lineage.variables.release();
    lineage.variables = this.#realm.heap.keep(variables);
    for (const patch of patches) this.#bySource.set(patch, lineage);
  }

  replaceAll(source: LuaSource, outline: LuaOutline, variables: Value): void {
    this.release();
    this.#add(source, outline, variables);
  }

  release(): void {
    for (const { variables } of this.#all) variables.release();
    this.#all = [];
  }

  #add(source: LuaSource, outline: LuaOutline, variables: Value): void {
    const lineage = { source, outline, variables: this.#realm.heap.keep(variables) };
    this.#all.push(lineage);
    this.#bySource.set(source, lineage);
  }

  #codeOf(fn: Value) {
    return this.#realm.managed.units.functionAt(this.#realm.heap.read.code(fn));
  }

  /**
   * A load notes nothing for a reload's sake, so the cells are taken from the closures that it made. Of the loads before
   * the latest, only those count whose functions are alive.
   */
  discover(latest: LuaSource | undefined): void {
    const { heap, call } = this.#realm;
    const closures = new Map<LuaSource, Value[]>();

    // What is dead but not yet collected would bring back loads that have been superseded.
    heap.collect();
    for (const fn of heap.read.items(call("allClosures"))) {
      const source = this.#codeOf(fn)?.chunk.source;
      if (!(source instanceof LuaSource) || this.#bySource.has(source)) continue;
      if (this.#module.loadOf(source) === undefined) continue;

      const made = closures.get(source) ?? [];
      made.push(fn);
      closures.set(source, made);
    }

    if (latest && !closures.has(latest)) closures.set(latest, []);
    const sources = [...closures.keys()].sort(
      (a, b) => Number(this.#module.loadOf(a)) - Number(this.#module.loadOf(b)),
    );
    for (const source of sources) this.#adopt(source, closures.get(source) as Value[]);
  }

  #adopt(source: LuaSource, closures: Value[]): void {
    const { heap, call } = this.#realm;
    const outline = new LuaOutline(source, parseChunk(this.#realm, source));
    const definitions = new Map([...definitionVariables(outline.steps)].map(([node, name]) => [node.start, name]));
    const variables = heap.collection("Map");
    const define = (name: string, value: Value): Value => call("defineVariable", variables, heap.string(name), value);

    for (const fn of closures) {
      const declaration = this.#codeOf(fn)?.declaration;
      if (declaration === undefined || declaration === source.functions[0]) continue;

      const { start, captureNames } = declaration;
      const definition = definitions.get(start);
      const extent = outline.extents.find((each) => each.start <= start && start < each.end);
      for (const [at, cell] of heap.read.captures(fn).entries()) {
        const name = captureNames[at];
        const isOfFile = outline.locals.has(name) && (definition !== undefined || !extent?.declared.has(name));
        if (isOfFile && kindOf(cell) === Kind.cell) heap.addAll(variables, [heap.string(name), cell]);
      }
      if (definition !== undefined) define(definition, fn);
    }

    // A local that no function captures may still be known by what was given its value.
    const result = this.#module.result();
    if (result !== undefined) define(RESULT, result);
    for (const [place, name] of outline.aliases) {
      const value = place === RESULT ? (result ?? NIL) : call("rawGet", this.#module.env, heap.string(place));
      if (outline.locals.has(name) && kindOf(value) === Kind.table) define(name, value);
    }
    this.#add(source, outline, variables);
  }
}
