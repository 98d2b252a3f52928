/** The path that is being followed: what is known of memory on it, where it can fall back to, and how paths meet. */
import { FALSE, Kind } from "../dynamic/layout.ts";
import { type TypeSet, Types, tagOfTypes, typesOfKind } from "../dynamic/type-sets.ts";
import type { Block, Instruction, Site, Value } from "../ir.ts";
import type { LoadOperator, StoreOperator } from "../operators.ts";
import { jumpAlong } from "../ssa/edit.ts";
import type { Checkpoint } from "./fallback.ts";
import { type Graph, NO_VALUE } from "./graph.ts";
import type { Guess } from "./guesses.ts";
import {
  type Contents,
  forget,
  intersect,
  isCursor,
  NOTHING_KNOWN,
  type Place,
  Pointers,
  recall,
  remember,
  WHOLE_STATE,
} from "./places.ts";
import type { Access } from "./steps.ts";
import { readConstant } from "./surroundings.ts";

/** A path that has been put aside. Its block has no terminator yet. */
export interface Arrival {
  block: Block;
  contents: Contents;
  checkpoint: Checkpoint | null;
  values: Value[];
}

const LOAD_OF_STORE: Partial<Record<StoreOperator, LoadOperator>> = {
  "i32.store": "i32.load",
  "i64.store": "i64.load",
  "f64.store": "f64.load",
};

const ANY_INTEGER = Types.int | typesOfKind(Kind.integer);

export class Path {
  readonly graph: Graph;
  contents = NOTHING_KNOWN;
  checkpoint: Checkpoint | null = null;
  /** Every store so far, and null for each instruction that may write anywhere. */
  readonly writes: (Place | null)[] = [];
  /** Where each load that is not fixed reads. */
  readonly reads = new Map<Instruction, Place>();
  /** For each store that moves a cursor, the object that it has been moved past. */
  readonly bumps = new Map<Instruction, Value>();
  readonly pointers: Pointers;

  readonly #memory: DataView;
  readonly #nilGuards = new Map<Value, { check: Instruction; block: Block; checkpoint: Checkpoint | null }>();

  constructor(graph: Graph, memory: DataView) {
    this.graph = graph;
    this.pointers = new Pointers(graph);
    this.#memory = memory;
  }

  leave(values: Value[]): Arrival {
    return { block: this.graph.block, contents: this.contents, checkpoint: this.checkpoint, values };
  }

  resume({ block, contents, checkpoint, values }: Arrival): Value[] {
    if (block !== this.graph.block) this.graph.enter(block);
    this.contents = contents;
    this.checkpoint = checkpoint;
    return values;
  }

  /** Goes on from where all the arrivals meet, and returns their values there. */
  merge(arrivals: Arrival[]): Value[] {
    const first = arrivals[0];
    if (arrivals.length === 1) return this.resume(first);

    const { graph } = this;
    const differing = findDiffering(arrivals);
    const types: TypeSet[] = differing.map(() => 0);
    let { block: dominator, contents, checkpoint } = first;
    for (const arrival of arrivals) {
      graph.enter(arrival.block);
      for (const [index, at] of differing.entries()) types[index] |= graph.typesOf(arrival.values[at]);
      dominator = graph.commonDominator(dominator, arrival.block);
      contents = intersect(contents, arrival.contents);
      if (arrival.checkpoint !== checkpoint) checkpoint = null;
    }

    const integers = differing.map((at, index) =>
      types[index] === ANY_INTEGER ? this.#sharedInteger(arrivals, at) : NO_VALUE,
    );
    const block = graph.newBlock(dominator);
    const tested = graph.narrowedBelow(dominator, first.block);
    const found: TypeSet[] = tested.map(() => 0);
    for (const arrival of arrivals) {
      graph.enter(arrival.block);
      for (let at = 0; at < tested.length; at++) found[at] |= graph.typesOf(tested[at]);
      const args = differing.map((at, index) => this.unbox(arrival.values[at], types[index]));
      arrival.block.terminator = jumpAlong({ block, args });
    }

    const values = this.resume({ block, contents, checkpoint, values: first.values.slice() });
    for (let at = 0; at < tested.length; at++) graph.assumeTypes(tested[at], found[at]);
    const { args } = first.block.terminator.edges[0];
    block.params = args.map((arg, index) => graph.newValue(graph.fn.types[arg], types[index]));
    for (const [index, at] of differing.entries()) {
      const births = arrivals.map((arrival) => this.pointers.births.get(arrival.values[at]) ?? NO_VALUE);
      if (!births.includes(NO_VALUE)) this.pointers.births.set(block.params[index], Math.min(...births));
      values[at] = this.box(block.params[index], types[index]);
      if (integers[index] !== NO_VALUE) graph.noteInteger(values[at], integers[index]);
    }
    return values;
  }

  /** The `i64` that one of the values stands for in every arrival, or `NO_VALUE`. */
  #sharedInteger(arrivals: Arrival[], at: number): Value {
    const integers = arrivals.map(({ block, values }) => {
      this.graph.enter(block);
      return this.graph.integerOf(values[at]);
    });
    return integers.every((integer) => integer === integers[0]) ? integers[0] : NO_VALUE;
  }

  /** The form in which a block takes a value that is one of `types`: a float, a payload, or the value itself. */
  unbox(value: Value, types: TypeSet): Value {
    if (types === Types.float) return this.graph.apply("any.to_float", [value]);
    return tagOfTypes(types) === undefined ? value : this.graph.apply("i32.wrap_i64", [value]);
  }

  box(value: Value, types: TypeSet): Value {
    const { graph } = this;
    if (types === Types.float) return graph.apply("any.from_float", [value]);

    const tag = tagOfTypes(types);
    return tag === undefined ? value : graph.apply("any.make", [graph.constant("i64", BigInt(tag) << 32n), value]);
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    const { graph } = this;
    const truth = ifTrue === ifFalse || graph.truthOf(condition);
    if (truth !== undefined) return truth ? ifTrue : ifFalse;

    const [whenTrue, whenFalse] = [graph.typesOf(ifTrue), graph.typesOf(ifFalse)];
    const types = whenTrue | whenFalse;
    if (types === Types.boolean && (whenTrue & whenFalse) === 0) {
      const flag = graph.apply(whenTrue === Types.true ? "i32.ne" : "i32.eq", [condition, graph.constant("i32", 0)]);
      return graph.apply("any.make", [graph.constant("i64", FALSE), flag]);
    }

    const args = [condition, this.unbox(ifTrue, types), this.unbox(ifFalse, types)];
    const result = graph.newValue(graph.fn.types[args[1]], types);
    graph.add({ op: "select", args, results: [result] });
    return this.box(result, types);
  }

  load(access: Access, base: Value, isGuest: boolean): Value {
    const { graph } = this;
    const { offset, isFixed, type, width } = access;
    const operator = access.operator as LoadOperator;
    const start = isFixed ? graph.constantOf(base) : undefined;
    const constant =
      typeof start === "number" ? readConstant(this.#memory, operator, (start >>> 0) + offset) : undefined;
    if (constant !== undefined) return graph.constant(type, constant);

    const place = this.pointers.locate(base, offset, width, isGuest);
    if (isFixed) return graph.loadFixed(operator, place.base, place.offset);
    const known = recall(this.contents, place, operator);
    if (known !== undefined) return graph.resolve(known);

    const value = graph.newValue(type);
    const load: Instruction = { op: "load", args: [place.base], results: [value], operator, offset: place.offset };
    graph.add(load);
    this.reads.set(load, place);

    if (!isCursor(place)) this.contents = remember(this.contents, { place, operator, value });
    else this.pointers.births.set(value, value);
    return value;
  }

  store(access: Access, base: Value, value: Value, isGuest: boolean): void {
    const { graph } = this;
    const operator = access.operator as StoreOperator;
    const place = this.pointers.locate(base, access.offset, access.width, isGuest);
    const store: Instruction = { op: "store", args: [place.base, value], results: [], operator, offset: place.offset };
    graph.add(store);
    this.writes.push(place);
    if (isCursor(place)) {
      this.bumps.set(store, graph.definition(value)?.args[0] ?? value);
      return;
    }

    const reader = LOAD_OF_STORE[operator];
    if (this.checkpoint !== null && place.birth < this.checkpoint.firstValue) this.checkpoint = null;
    this.contents = forget(this.contents, place);
    if (reader === undefined) return;

    this.contents = remember(this.contents, { place, operator: reader, value });
    if (place.birth !== NO_VALUE) graph.noteFixed(reader, place.base, place.offset, value);
  }

  /** After a call that gives a new object. */
  noteAllocation(object: Value): void {
    this.pointers.births.set(object, object);
    this.writes.push(WHOLE_STATE);
    this.contents = forget(this.contents, WHOLE_STATE);
  }

  /** After an instruction that may write anywhere. */
  clobber(): void {
    this.writes.push(null);
    this.contents = NOTHING_KNOWN;
    this.checkpoint = null;
  }

  /** Goes on only if the condition's truth is `expected`, and otherwise falls back. There must be a checkpoint. */
  guard(condition: Value, expected: boolean, guess: Guess, site: Site): void {
    const { graph } = this;
    const definition = graph.definition(condition);
    const isConjunction = definition?.op === "compute" && definition.operator === (expected ? "i32.and" : "i32.or");

    // Apart, one of them may be known already, or be the same in every turn of a loop.
    if (isConjunction && definition.args.every((arg) => graph.isBoolean(arg))) {
      for (const arg of definition.args) if (graph.truthOf(arg) !== expected) this.guard(arg, expected, guess, site);
      return;
    }

    const { message, args } = (this.checkpoint as Checkpoint).exit(graph, guess);
    const fails = expected ? graph.emit("i32.eqz", [condition], "i32") : condition;
    const check: Instruction = { op: "check", args: [fails].concat(args), results: [], message, site };
    graph.add(check);
    graph.assume(condition, expected);

    const test = graph.testOf(condition);
    if (test !== undefined) this.#noteTypeGuard(check, test.subject, expected ? test.types : Types.any & ~test.types);
  }

  /** A guard against `nil` is not needed once a narrower one follows it, with no branch or effect between. */
  #noteTypeGuard(check: Instruction, subject: Value, admitted: TypeSet): void {
    const { block } = this.graph;
    if (admitted === (Types.any & ~Types.nil)) {
      this.#nilGuards.set(subject, { check, block, checkpoint: this.checkpoint });
      return;
    }

    const earlier = this.#nilGuards.get(subject);
    if (earlier?.block !== block || earlier.checkpoint !== this.checkpoint || (admitted & Types.nil) !== 0) return;
    this.#nilGuards.delete(subject);
    block.instructions.splice(block.instructions.lastIndexOf(earlier.check), 1);
  }

  /** Ends the path. There must be a checkpoint. */
  fallBack(guess: Guess, site: Site): void {
    const { message, args } = (this.checkpoint as Checkpoint).exit(this.graph, guess);
    this.graph.block.terminator = { op: "fail", args: args.slice(), edges: [], message, site };
  }
}

function findDiffering(arrivals: Arrival[]): number[] {
  const { values } = arrivals[0];
  const differing: number[] = [];
  for (let at = 0; at < values.length; at++) {
    let index = 1;
    while (index < arrivals.length && arrivals[index].values[at] === values[at]) index++;
    if (index < arrivals.length) differing.push(at);
  }
  return differing;
}
