import type { Block, Instruction, Site, Value } from "../ir.ts";
import type { Callers } from "./fallback.ts";
import { type Graph, NO_VALUE } from "./graph.ts";
import { type Outline, outlineOf } from "./outline.ts";
import type { Arrival } from "./path.ts";
import type { Code } from "./surroundings.ts";

/** The call in guest code that a template is working for. */
export interface Origin {
  point: Instruction;
  /** The block that it began in. While that is the present one, nothing has been left to chance. */
  block: Block;
  /** The address of its site and of that site's first case, or 0 for a direct call. */
  site: number;
  first: number;
  /** The calls of guest functions that its cases end in, by table slot. Null where a call is made at once. */
  endings: Map<number, Arrival[]> | null;
  /** Where its result goes. */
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

export function callersOf(continuation: Continuation | null): Callers | null {
  if (continuation === null) return null;
  continuation.callers ??= continuation.frame.stoppedAt(continuation.point);
  return continuation.callers;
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
  readonly root: Frame;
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

  readonly isGuest: boolean;
  readonly #graph: Graph;
  /** Like `values`, but only the constants. All copies of a function share it. */
  readonly #constants: Value[];

  constructor(graph: Graph, code: Code, parent: Frame | null) {
    this.#graph = graph;
    this.code = code;
    this.outline = outlineOf(code.fn);
    this.isGuest = code.linkage !== null;
    this.#constants = graph.constantsOf(code.fn);
    this.values = this.#constants.slice();
    this.waiting = [];
    this.parent = parent;
    this.root = parent?.root ?? this;
    this.depth = parent === null ? 0 : parent.depth + 1;
  }

  /** Without what the path has shown, so that it is the same on both sides of a branch. */
  plain(value: Value): Value {
    const known = this.values[value];
    return known === NO_VALUE ? this.#materialize(value) : known;
  }

  plains(values: Value[]): Value[] {
    const plains = values.slice();
    for (let at = 0; at < values.length; at++) plains[at] = this.plain(values[at]);
    return plains;
  }

  operand(value: Value): Value {
    const known = this.values[value];
    return known === NO_VALUE ? this.#materialize(value) : this.#graph.resolve(known);
  }

  operands(values: Value[]): Value[] {
    const operands = values.slice();
    for (let at = 0; at < values.length; at++) operands[at] = this.operand(values[at]);
    return operands;
  }

  bind(names: Value[], values: Value[]): void {
    for (let at = 0; at < names.length; at++) this.values[names[at]] = values[at];
  }

  /** How many of the frames on the way to this one, itself included, are of that function. */
  copiesOf(code: Code): number {
    return Number(this.code === code) + (this.parent?.copiesOf(code) ?? 0);
  }

  /** A template has no place in a trace. */
  siteOf(site: Site): Site {
    if (this.caller === null) return site;
    return this.isGuest
      ? { function: site.function, source: site.source, offset: site.offset, caller: this.caller }
      : this.caller;
  }

  /** This function, stopped at `point`, and those that it will return to. */
  stoppedAt(point: Instruction): Callers {
    const values = this.plains(this.outline.liveness.across(point));
    return { code: this.code, point, values, next: callersOf(this.continuation) };
  }

  slotOf(symbol: string): Value {
    return this.#graph.constant("i32", this.code.slot(symbol));
  }

  #materialize(value: Value): Value {
    const { code } = this;
    const graph = this.#graph;
    const definition = this.outline.definitions[value];

    let result: Value;
    if (definition?.op === "const") result = graph.constant(code.fn.types[value], definition.value);
    else if (definition?.op === "data")
      result = graph.constant("i32", code.address(definition.symbol) + definition.offset);
    else if (definition?.op === "function") result = this.slotOf(definition.symbol);
    else throw new Error(`value ${value} of '${code.fn.symbol}' is used before it is defined`);

    this.values[value] = result;
    this.#constants[value] = result;
    return result;
  }
}
