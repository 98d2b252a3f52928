import { checkpoint } from "../../../diagnostics/index.ts";
import { Aliasing, type Location } from "../../analysis/aliasing.ts";
import { findDefinitions } from "../../analysis/definitions.ts";
import { Dominators } from "../../analysis/dominators.ts";
import { findLoops, type Loop, type LoopForest } from "../../analysis/loops.ts";
import { asTypeTest, decideTest, type TypeSet, Types } from "../../dynamic/type-sets.ts";
import type { Block, HirFunction, Instruction, Signature, Value } from "../../ir.ts";
import { accessInfo, type LoadOperator, type Operator } from "../../operators.ts";
import { Aliases, edgeTaken, jumpAlong } from "../../ssa/edit.ts";
import { tidy } from "../../ssa/tidy.ts";
import type { Program } from "../program.ts";
import { isBoolean, plainCondition } from "./algebra.ts";
import { type Content, forget, intersect, type KnownMemory, readImmutable, recall, remember } from "./known-memory.ts";
import { ValueTable } from "./value-table.ts";

type Of<Op> = Extract<Instruction, { op: Op }>;

/**
 * An access's own offset does not wrap, and an addition does. They differ only for an address below the constant that
 * is added, and nothing valid is this close to null.
 */
const MAX_FOLDED_OFFSET = 1024;

/**
 * Global value numbering, in one walk of the dominator tree. On the way it folds constants, applies the algebra,
 * decides conditions that an earlier branch or check has tested, and reuses what was loaded or stored before.
 */
export function numberValues(fn: HirFunction, program: Program): void {
  new Numbering(fn, program).run();
  tidy(fn);
}

class Numbering {
  readonly #fn: HirFunction;
  readonly #program: Program;
  readonly #dominators: Dominators;
  readonly #loops: LoopForest;
  readonly #aliasing: Aliasing;
  readonly #table: ValueTable;
  readonly #aliases = new Aliases();
  /** Whether a value is other than zero, in the blocks that `block` dominates. */
  readonly #tested = new Map<Value, { isTrue: boolean; block: Block }>();
  /** The tests of each dynamic value: it is one of `types` in the blocks that `block` dominates. */
  readonly #narrowed = new Map<Value, { types: TypeSet; block: Block }[]>();
  /** By block id, what is known at its end. A block that turns out to be unreachable has nothing. */
  readonly #memoryAfter: (KnownMemory | undefined)[];
  #memory: KnownMemory = [];

  constructor(fn: HirFunction, program: Program) {
    const definitions = findDefinitions(fn);
    this.#fn = fn;
    this.#program = program;
    this.#dominators = new Dominators(fn);
    this.#loops = findLoops(fn, this.#dominators);
    this.#aliasing = new Aliasing(fn, definitions);
    this.#table = new ValueTable(fn, this.#dominators, definitions, this.#aliasing);
    this.#memoryAfter = fn.blocks.map(() => undefined);
  }

  run(): void {
    this.#dominators.walk((block) => this.#visit(block));
    const [entry] = this.#fn.blocks;
    entry.instructions = this.#table.constants.concat(entry.instructions);
  }

  #visit(block: Block): void {
    this.#table.block = block;
    if (block.id > 0 && !this.#enter(block)) return;

    const { instructions } = block;
    block.instructions = [];
    for (const instruction of instructions) {
      this.#aliases.resolveAll(instruction.args);
      if (instruction.op === "check" && this.#truthOf(instruction.args[0]) === true) {
        const { args, message, site } = instruction;
        block.terminator = { op: "fail", args: args.slice(1), edges: [], message, site };
        return;
      }

      const value = this.#simplify(instruction);
      if (value !== undefined) this.#aliases.set(instruction.results[0], value);
    }

    this.#terminate(block);
    this.#memoryAfter[block.id] = this.#memory;
  }

  /** Gathers what holds on the edges that are still taken, and returns whether there is one. */
  #enter(block: Block): boolean {
    const memories: KnownMemory[] = [];
    let source = block;
    for (const candidate of this.#dominators.predecessors[block.id]) {
      const memory = this.#memoryAfter[candidate.id];
      const { edges } = candidate.terminator;
      if (memory === undefined || (edges.length === 1 && edges[0].block !== block)) continue;
      memories.push(memory);
      source = candidate;
    }
    if (memories.length === 0) return false;

    this.#memory = intersect(memories);
    const loop = this.#loops.loopOf[block.id];
    if (loop?.header === block) {
      this.#forgetWrites(loop);
    } else if (memories.length === 1) {
      const { op, args, edges } = source.terminator;
      const index = edges.findIndex((edge) => edge.block === block);
      if (op === "branch") this.#assume(args[0], index === 0);
      for (const [at, param] of block.params.entries()) this.#aliases.set(param, edges[index].args[at]);
    }
    return true;
  }

  #forgetWrites(loop: Loop): void {
    for (const block of loop.blocks) {
      if (this.#memory.length === 0) return;
      for (const instruction of block.instructions) {
        this.#aliases.resolveAll(instruction.args);
        this.#noteWrite(instruction);
      }
    }
  }

  #noteWrite(instruction: Instruction): void {
    const written = this.#aliasing.written(instruction);
    if (written !== undefined) this.#memory = forget(this.#memory, written, this.#aliasing);
  }

  /** Adds what must stay of the instruction to the block. Returns the value of its result, if it may have changed. */
  #simplify(instruction: Instruction): Value | undefined {
    const table = this.#table;
    switch (instruction.op) {
      case "const":
        return table.constant(this.#fn.types[instruction.results[0]], instruction.value);
      case "slot":
        return table.slot(instruction.slot);
      case "data":
        return table.data(instruction.symbol, instruction.offset);
      case "function":
        return table.function(instruction.symbol);
      case "compute":
        return table.computation(instruction);
      case "select":
        return this.#select(instruction);
      case "load":
        return this.#load(instruction);
      case "store":
        this.#store(instruction);
        return undefined;
      case "check":
        this.#check(instruction);
        return undefined;
      case "call_indirect":
        this.#keep(this.#devirtualize(instruction));
        return undefined;
      case "copy":
      case "fill":
        if (table.constantOf(instruction.args[2]) !== 0) this.#keep(instruction);
        return undefined;
      case "call":
      case "poll":
        this.#keep(instruction);
        return undefined;
    }
  }

  #keep(instruction: Instruction): void {
    checkpoint();
    this.#noteWrite(instruction);
    this.#table.block.instructions.push(instruction);
  }

  #truthOf(condition: Value): boolean | undefined {
    const { value, isNegated } = plainCondition(this.#table, condition);
    const constant = this.#table.constantOf(value);
    if (constant !== undefined) return (constant !== 0) !== isNegated;

    const known = this.#tested.get(value);
    const truth = known !== undefined && this.#holdsHere(known) ? known.isTrue : this.#impliedTruthOf(value);
    return truth === undefined ? undefined : truth !== isNegated;
  }

  /** What earlier tests of a dynamic value say about another. */
  #impliedTruthOf(condition: Value): boolean | undefined {
    const test = this.#narrowed.size === 0 ? undefined : asTypeTest(this.#table, condition);
    if (test === undefined) return undefined;

    let known: TypeSet = Types.any;
    for (const fact of this.#narrowed.get(test.subject) ?? []) if (this.#holdsHere(fact)) known &= fact.types;
    return decideTest(test, known);
  }

  #holdsHere({ block }: { block: Block }): boolean {
    return this.#dominators.dominates(block, this.#table.block);
  }

  #assume(condition: Value, isTrue: boolean): void {
    const { block } = this.#table;
    this.#tested.set(condition, { isTrue, block });

    const test = asTypeTest(this.#table, condition);
    if (test === undefined) return;
    const facts = (this.#narrowed.get(test.subject) ?? []).filter((fact) => this.#holdsHere(fact));
    this.#narrowed.set(test.subject, [...facts, { types: isTrue ? test.types : ~test.types, block }]);
  }

  #check(check: Of<"check">): void {
    if (this.#truthOf(check.args[0]) === false) return;
    const { value, isNegated } = plainCondition(this.#table, check.args[0]);
    this.#assume(value, isNegated);
    this.#keep(check);
  }

  #select(select: Of<"select">): Value {
    const table = this.#table;
    const { value: condition, isNegated } = plainCondition(table, select.args[0]);
    const ifTrue = select.args[isNegated ? 2 : 1];
    const ifFalse = select.args[isNegated ? 1 : 2];

    const truth = this.#truthOf(condition);
    if (truth !== undefined || ifTrue === ifFalse) return truth ? ifTrue : ifFalse;

    const type = this.#fn.types[ifTrue];
    if (type === "i32" && table.constantOf(ifFalse) === 0 && isBoolean(table, condition)) {
      if (table.constantOf(ifTrue) === 1) return condition;
    }
    select.args = [condition, ifTrue, ifFalse];
    return table.number(`select ${select.args}`, type, select);
  }

  #foldOffset(access: Of<"load" | "store">): Location {
    const address = this.#table.definition(access.args[0]);
    if (address?.op === "compute" && address.operator === "i32.add") {
      const [base, step] = address.args;
      const distance = Number(this.#table.constantOf(step) ?? -1);
      const isSafe = distance < MAX_FOLDED_OFFSET || this.#table.definition(base)?.op === "slot";
      if (distance >= 0 && isSafe && access.offset + distance < 2 ** 32) {
        access.args[0] = base;
        access.offset += distance;
      }
    }
    return this.#aliasing.accessed(access);
  }

  #load(load: Of<"load">): Value {
    const table = this.#table;
    const { operator } = load;
    const location = this.#foldOffset(load);
    const data = typeof location.region === "string" ? this.#program.data(location.region) : undefined;

    if (data !== undefined && !data.isMutable) {
      const content = location.base === null ? readImmutable(data, location.offset, operator) : undefined;
      if (content?.kind === "constant") return table.constant(content.type, content.value);
      if (content?.kind === "data") return table.data(content.symbol, content.offset);
      if (content?.kind === "function") return table.function(content.symbol);
      return table.number(`${operator} ${load.args[0]} ${load.offset}`, accessInfo(operator).type, load);
    }

    if (load.isFixed)
      return table.number(`${operator} ${load.args[0]} ${load.offset}`, accessInfo(operator).type, load);

    const content = recall(this.#memory, location);
    const known = content && this.#reinterpret(content, operator);
    if (known !== undefined) return known;

    table.block.instructions.push(load);
    this.#memory = remember(this.#memory, { location, operator, value: load.results[0] });
    return load.results[0];
  }

  /** What `operator` would load, given an earlier access of the same bytes. */
  #reinterpret({ operator: earlier, value }: Content, operator: LoadOperator): Value | undefined {
    if (earlier === operator) return value;
    const table = this.#table;
    const { type, width } = accessInfo(operator);
    const source = accessInfo(earlier).type;

    if (!operator.endsWith("load")) {
      if (source !== type) return undefined;
      if (operator.endsWith("_s")) return table.compute(`${type}.extend${width * 8}_s` as Operator, value);
      return table.compute(`${type}.and` as Operator, value, table.constant(type, 2 ** (width * 8) - 1));
    }
    if (source === type) return value;
    return source.slice(1) === type.slice(1)
      ? table.compute(`${type}.reinterpret_${source}` as Operator, value)
      : undefined;
  }

  #store(store: Of<"store">): void {
    const location = this.#foldOffset(store);
    const value = store.args[1];
    if (recall(this.#memory, location)?.value === value) return;

    this.#keep(store);
    this.#memory = remember(this.#memory, { location, operator: store.operator, value });
  }

  /** A call through a pointer of the wrong type must still fail, so the callee's signature has to be known. */
  #devirtualize(call: Of<"call_indirect">): Instruction {
    const target = this.#table.definition(call.args[0]);
    if (target?.op !== "function") return call;

    const callee = this.#program.callee(target.symbol);
    if (callee === undefined || !isSameSignature(callee.signature, call.signature)) return call;
    const { args, results, site, isTail } = call;
    return { op: "call", args: args.slice(1), results, symbol: target.symbol, site, isTail };
  }

  #terminate(block: Block): void {
    const { terminator } = block;
    const { op, args, edges } = terminator;
    this.#aliases.resolveAll(args);
    for (const edge of edges) this.#aliases.resolveAll(edge.args);

    if (op === "switch") {
      const index = this.#table.constantOf(args[0]);
      if (index !== undefined) block.terminator = jumpAlong(edgeTaken(terminator, Number(index)));
    } else if (op === "branch") {
      const { value, isNegated } = plainCondition(this.#table, args[0]);
      args[0] = value;
      if (isNegated) edges.reverse();

      const truth = this.#truthOf(value);
      if (truth !== undefined) block.terminator = jumpAlong(edges[truth ? 0 : 1]);
    }
  }
}

function isSameSignature(a: Signature, b: Signature): boolean {
  return a.params.join() === b.params.join() && a.results.join() === b.results.join();
}
