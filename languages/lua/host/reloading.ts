/** What a reload means for a Lua module. Its globals stay, and so do the cells of its file-level locals. */
import { ZyntaxError } from "../../../packages/diagnostics/index.ts";
import {
  definitionVariable,
  definitionVariables,
  keepIdentities,
  kindOf,
  lastName,
  notDefinedIn,
  ownerOf,
  type Realm,
  type Revision,
  removedPlaces,
  rootOf,
  type Step,
  stepsToRun,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { Kind, NIL } from "../../../packages/hir/index.ts";
import { build, type Node } from "../../../packages/typed-ast/index.ts";
import { hoistLocals } from "../rules/hoisting.ts";
import { ENV } from "../rules/scopes.ts";
import { bareMainFunction, compileChunk, parseChunk } from "./chunks.ts";
import { type Cells, type Lineage, Lineages } from "./lineages.ts";
import { LuaOutline } from "./outline.ts";
import { LuaSource } from "./source.ts";

export interface Reloaded {
  readonly env: Value;
  /** The table that it returned. */
  result(): Value | undefined;
  setResult(table: Value): void;
  functions(): Map<string, Value>;
  /** The number of its load, if it was loaded into the module. */
  loadOf(source: LuaSource): number | undefined;
  /** The chunk is about to run. */
  enter(source: LuaSource): void;
}

export class Reloading {
  readonly lineages: Lineages;
  readonly #realm: Realm;
  readonly #module: Reloaded;

  constructor(realm: Realm, module: Reloaded) {
    this.#realm = realm;
    this.#module = module;
    this.lineages = new Lineages(realm, module);
  }

  whole(source: LuaSource): Revision {
    const { heap, call } = this.#realm;
    const after = new LuaOutline(source, parseChunk(this.#realm, source));
    const lineages = this.lineages.all();
    const before = lineages.map(({ outline }) => outline);

    const wanted = new Set([...after.locals, ...definitionVariables(after.steps).values()]);
    const old: Cells = new Map(lineages.flatMap((lineage) => [...this.lineages.cellsOf(lineage)]));
    const cells: Cells = new Map([...old].filter(([name]) => wanted.has(name)));
    const variables = this.#variables(cells);
    const running = stepsToRun(before, after, (place) => this.#lookUp(place, after, cells));
    const main = this.#compile(source, after, running, variables);

    const isLocal = (place: string): boolean => before.some(({ locals }) => locals.has(place));
    const removed = removedPlaces(before, after).filter((place) => !isLocal(place));
    const run = (): void => {
      const result = main();
      const now = this.lineages.read(variables);
      for (const place of removed) {
        const owner = ownerOf(place);
        const table = owner === null ? this.#module.env : this.#lookUp(owner, after, now);
        if (table === undefined || kindOf(table) !== Kind.table) continue;
        call("rawSet", table, heap.string(lastName(place)), NIL);
      }

      if (kindOf(result) === Kind.table) this.#module.setResult(result);
      this.lineages.replaceAll(source, after, variables);
    };
    return { roots: [variables, this.#module.env, ...old.values()], run };
  }

  /** By the name that its source gives it, which may start with a local of the file. */
  definedFunction(path: string): Value | undefined {
    const name = definitionVariable(path.replace(":", "."));
    const cell = this.lineages
      .all()
      .flatMap((lineage) => this.lineages.cellsOf(lineage).get(name) ?? [])
      .at(-1);
    return cell === undefined ? undefined : this.#realm.heap.read.cell(cell);
  }

  /** The source is run as if it stood at the end of the file that has the function. */
  one(source: LuaSource, path: string): Revision {
    const { heap, call } = this.#realm;
    const root = parseChunk(this.#realm, source);
    const patch = new LuaOutline(source, root);
    const fn = this.#module.functions().get(path.replace(":", ".")) ?? this.definedFunction(path);
    const definition = definitionOf(patch, path);
    const lineage = fn === undefined ? undefined : this.lineages.of(fn);
    if (fn === undefined || !lineage) throw new ZyntaxError(`'${path}' is not a function that ${source.file} defines`);
    if (definition === undefined) throw notDefinedIn(source, path);

    const { file, text, chunkName, origin } = lineage.source;
    const original = new LuaSource(file, text, chunkName, origin);
    const cells = this.lineages.cellsOf(lineage);
    const variables = this.#variables(cells);
    const revive = this.#revival(original, lineage, patch, cells, variables);

    // The function gets the new code wherever it is stored, so its definition assigns only a local of the patch's own.
    const place = definition.place as string;
    const running = new Set(
      patch.steps.filter((step) => step !== definition || (patch.locals.has(place) && !cells.has(place))),
    );
    const main = this.#compile(source, patch, running, variables, lineage.outline.locals);

    const run = (): void => {
      const own = heap.string(definitionVariable(place));
      const previous = cells.get(definitionVariable(place));
      const cell = heap.collection("Map");
      heap.addAll(variables, [own, call("defineVariable", cell, own, fn)]);
      revive?.();
      main();
      if (previous !== undefined) heap.addAll(variables, [own, previous]);
      this.lineages.extend(lineage, [source, original], variables);
    };
    return { roots: [variables, this.#module.env, fn], run };
  }

  /** A local that no function captured is gone. If the patch uses one, its declaration runs again. */
  #revival(
    source: LuaSource,
    lineage: Lineage,
    patch: LuaOutline,
    cells: Cells,
    variables: Value,
  ): (() => Value) | undefined {
    const used = [...patch.shared, ...patch.steps.flatMap(({ reads }) => [...reads])].map(rootOf);
    const gone = used.filter((name) => lineage.outline.locals.has(name) && !cells.has(name));
    if (gone.length === 0) return undefined;

    const outline = new LuaOutline(source, parseChunk(this.#realm, source));
    const { steps, state } = outline;
    const shared = new Set([...gone, ...outline.shared]);
    const lookup = (place: string) => this.#lookUp(place, outline, cells);
    const running = stepsToRun([outline], { steps, state, shared }, lookup);
    for (const step of running) if (step.place !== null && lookup(step.place) !== undefined) running.delete(step);
    return this.#compile(source, outline, running, variables, new Set(), false);
  }

  #variables(cells: Cells): Value {
    const { heap, call } = this.#realm;
    const variables = heap.collection("Map");
    heap.addAll(
      variables,
      [...cells].flatMap(([name, cell]) => [heap.string(name), cell]),
    );
    call("defineVariable", variables, heap.string(ENV), this.#module.env);
    return variables;
  }

  /** `outer` are the locals that are in scope from the start. Gives what runs the chunk. */
  #compile(
    source: LuaSource,
    outline: LuaOutline,
    running: ReadonlySet<Step>,
    variables: Value,
    outer: ReadonlySet<string> = new Set(),
    renewsFunctions = true,
  ): () => Value {
    const realm = this.#realm;
    const program = outline.program(running);
    const start = { start: -1, end: -1 };
    const targets = [...outer].map((name) => build.declare(start, name, null));
    const value = build.node("ValueList", start, {});
    const preamble: Node[] = targets.length > 0 ? [build.node("Destructure", start, { targets, value })] : [];

    const isHoisted = ({ name, start }: { name: string; start: number }): boolean =>
      start < 0 || (outline.locals.has(name) && outline.declarations.has(start));
    const functions = renewsFunctions ? definitionVariables(outline.steps) : new Map<Node, string>();
    const chunk = compileChunk(realm, source, {
      tree: () => ({ ...program, declarations: [...preamble, ...program.declarations] }),
      revise: (prepared) => keepIdentities(hoistLocals(prepared, isHoisted), functions),
    });

    return () => {
      this.#module.enter(source);
      const main = bareMainFunction(realm, chunk, variables);
      const [first = NIL] = realm.heap.read.results(realm.invoke(main, []));
      return realm.heap.hold(first);
    };
  }

  #lookUp(place: string, { locals }: LuaOutline, cells: Cells): Value | undefined {
    const { heap, call } = this.#realm;
    const [root, ...fields] = place.split(".");
    const cell = cells.get(root);
    if (locals.has(root) && cell === undefined) return undefined;

    const get = (table: Value, key: string): Value =>
      kindOf(table) === Kind.table ? call("rawGet", table, heap.string(key)) : NIL;
    return fields.reduce(get, locals.has(root) ? heap.read.cell(cell as Value) : get(this.#module.env, root));
  }
}

/** By the whole path, or else by the last name, since a module's table may have any name in its source. */
function definitionOf({ steps }: LuaOutline, path: string): Step | undefined {
  const functions = steps.filter((step) => step.function !== null);
  const wanted = path.replace(":", ".");
  const isLike = (place: string): boolean =>
    lastName(place) === lastName(wanted) && (ownerOf(place) === null || ownerOf(wanted) === null);
  return functions.find(({ place }) => place === wanted) ?? functions.find(({ place }) => isLike(place as string));
}
