import type { Instruction, Site, Value } from "../ir.ts";
import type { Callers } from "./fallback.ts";
import { type Graph, NO_VALUE } from "./graph.ts";
import { type Outline, outlineOf } from "./outline.ts";
import type { Arrival } from "./path.ts";
import type { Code } from "./surroundings.ts";

/** The call in guest code that a template is working for. */
export interface Origin {
  point: Instruction;
  /** The address of its site and of that site's first case, or 0 for a direct call. */
  site: number;
  first: number;
  /** The calls of guest functions that its cases end in, by table slot. Null where a call is made at once. */
  endings: Map<number, Arrival[]> | null;
  /** Where its result goes, if it has a site. */
  continuation: Continuation | null;
}

/** A call that an inlined function returns to. */
export interface Continuation {
  frame: Frame;
  point: Instruction;
  returns: Arrival[];
  /** Made when a checkpoint first needs it. */
  callers: Callers | undefined;
}

/** One copy of a function, while it is being made. */
export class Frame {
  readonly code: Code;
  readonly outline: Outline;
  /** By the function's own values, what each is on the present path. */
  readonly values: Value[];
  /** By block id, the paths that have reached it and wait for their turn. */
  readonly waiting: (Arrival[] | undefined)[];
  /** The frame that called it, also by a tail call. */
  readonly parent: Frame | null;
  readonly depth: number;
  /** Null if what it returns, the specialised function returns. */
  continuation: Continuation | null = null;
  /** Where a trace goes on from. */
  caller: Site | null = null;
  origin: Origin | null = null;
  /** For a handler: the address of the next case, and how many cases came before its own. */
  nextCase = 0;
  position = 0;
  /** Whether all the later cases have this handler too. What fails without looking at the case then fails in them all. */
  isRestAlike = false;

  readonly #graph: Graph;

  constructor(graph: Graph, code: Code, parent: Frame | null) {
    this.#graph = graph;
    this.code = code;
    this.outline = outlineOf(code.fn);
    this.values = new Array(code.fn.types.length).fill(NO_VALUE);
    this.waiting = new Array(code.fn.blocks.length).fill(undefined);
    this.parent = parent;
    this.depth = parent === null ? 0 : parent.depth + 1;
  }

  get isGuest(): boolean {
    return this.code.linkage !== null;
  }

  /** Without what the path has shown, so that it is the same on both sides of a branch. */
  plain(value: Value): Value {
    const known = this.values[value];
    return known === NO_VALUE ? this.#materialize(value) : known;
  }

  operand(value: Value): Value {
    const known = this.values[value];
    return known === NO_VALUE ? this.#materialize(value) : this.#graph.resolve(known);
  }

  operands(values: Value[]): Value[] {
    const operands: Value[] = [];
    for (let at = 0; at < values.length; at++) operands.push(this.operand(values[at]));
    return operands;
  }

  bind(names: Value[], values: Value[]): void {
    for (let at = 0; at < names.length; at++) this.values[names[at]] = values[at];
  }

  /** A template has no place in a trace. */
  siteOf(site: Site): Site {
    if (this.caller === null) return site;
    return this.isGuest ? { ...site, caller: this.caller } : this.caller;
  }

  /** This function, stopped at `point`, and those that it will return to. */
  stoppedAt(point: Instruction): Callers {
    const values = this.outline.liveness.across(point).map((value) => this.values[value]);
    return { code: this.code, point, values, next: this.callers() };
  }

  callers(): Callers | null {
    const { continuation } = this;
    if (continuation === null) return null;
    continuation.callers ??= continuation.frame.stoppedAt(continuation.point);
    return continuation.callers;
  }

  #materialize(value: Value): Value {
    const { code } = this;
    const graph = this.#graph;
    const definition = this.outline.definitions[value];

    let result: Value;
    if (definition?.op === "const") result = graph.constant(code.fn.types[value], definition.value);
    else if (definition?.op === "data")
      result = graph.constant("i32", code.address(definition.symbol) + definition.offset);
    else if (definition?.op === "function") result = graph.constant("i32", code.slot(definition.symbol));
    else throw new Error(`value ${value} of '${code.fn.symbol}' is used before it is defined`);

    this.values[value] = result;
    return result;
  }
}
