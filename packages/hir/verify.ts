/**
 * The invariants of a function:
 *
 * - Blocks: each one's id is its index, and each is reachable. No edge leads to the entry, whose parameters are the
 *   signature's. The graph is reducible: every edge that closes a cycle leads to a block that dominates its source.
 * - Values: each is defined once, and its definition dominates its uses.
 * - Types: arguments and results have the types that their instruction gives, an edge's arguments those of its block's
 *   parameters, and a return's those of the signature. A message gets one integer for each `{u}` and `{i}`, and two
 *   for each `{s}`.
 * - Immediates: a constant is in its type's form, a lane is in its vector, an offset fits 32 bits, a slot exists.
 * - A tail call has the results of the function that makes it.
 * - Sharing: no list of arguments or edge is in two places, since passes rewrite them in place.
 *
 * And of a module: symbols are unique, and a call agrees with its callee's signature when the module has the callee.
 */
import { CompileError, diagnose } from "../diagnostics/index.ts";
import { Dominators } from "./analysis/dominators.ts";
import type { Block, HirFunction, HirModule, Instruction, Message, Signature, Value, ValueType } from "./ir.ts";
import { accessInfo, operatorInfo } from "./operators.ts";
import { normalizeConstant } from "./ssa/edit.ts";

type SignatureOf = (symbol: string) => Signature | undefined;

/** Throws a `CompileError` for the first invariant that is broken. */
export function verify(fn: HirFunction, signatureOf: SignatureOf = () => undefined): void {
  new Verifier(fn, signatureOf).run();
}

export function verifyModule(module: HirModule): void {
  const callables = [...module.imports, ...module.functions];
  const signatures = new Map(callables.map(({ symbol, signature }) => [symbol, signature]));
  const symbols = new Set<string>();

  for (const { symbol } of [...callables, ...module.data]) {
    if (symbols.has(symbol)) throw new Error(`invalid HIR: the symbol '${symbol}' is defined twice`);
    symbols.add(symbol);
  }
  for (const fn of module.functions) verify(fn, (symbol) => signatures.get(symbol));
}

class Verifier {
  readonly #fn: HirFunction;
  readonly #signatureOf: SignatureOf;
  /** The values whose definitions dominate the instruction being checked. */
  readonly #inScope = new Set<Value>();
  readonly #defined = new Set<Value>();
  readonly #lists = new Set<Value[]>();
  #place = "";

  constructor(fn: HirFunction, signatureOf: SignatureOf) {
    this.#fn = fn;
    this.#signatureOf = signatureOf;
  }

  run(): void {
    this.#checkGraph().walk(
      (block) => this.#checkBlock(block),
      (block) => {
        for (const param of block.params) this.#inScope.delete(param);
        for (const { results } of block.instructions) for (const result of results) this.#inScope.delete(result);
      },
    );
  }

  #checkGraph(): Dominators {
    const { blocks, signature } = this.#fn;
    if (blocks.length === 0) this.#fail("it has no blocks");

    for (const [index, block] of blocks.entries()) {
      this.#place = `, b${index}`;
      if (block.id !== index) this.#fail(`its id is ${block.id}`);
      for (const edge of block.terminator.edges) {
        if (blocks[edge.block.id] !== edge.block) this.#fail("an edge leaves the function");
        if (edge.block === blocks[0]) this.#fail("an edge leads to the entry");
      }
    }

    const dominators = new Dominators(this.#fn);
    for (const block of blocks) {
      this.#place = `, b${block.id}`;
      if (dominators.position[block.id] < 0) this.#fail("it is unreachable");
      for (const { block: target } of block.terminator.edges) {
        if (dominators.isBackEdge(block, target) && !dominators.dominates(target, block)) {
          this.#fail(`the loop through b${target.id} has more than one entry`);
        }
      }
    }

    this.#place = ", b0";
    this.#expectTypes("parameters", blocks[0].params, signature.params);
    return dominators;
  }

  #checkBlock(block: Block): void {
    this.#place = `, b${block.id}`;
    this.#define(block.params);

    for (const instruction of block.instructions) {
      this.#place = `, b${block.id}, ${"operator" in instruction ? instruction.operator : instruction.op}`;
      this.#use(instruction.args);
      const { params, results } = this.#checkInstruction(instruction);
      this.#expectTypes("arguments", instruction.args, params);
      this.#expectTypes("results", instruction.results, results);
      if ("isTail" in instruction && instruction.isTail) {
        this.#expectTypes("results, as a tail call,", instruction.results, this.#fn.signature.results);
      }
      this.#define(instruction.results);
    }

    const { terminator } = block;
    this.#place = `, b${block.id}, ${terminator.op}`;
    this.#use(terminator.args);
    const [params, edgeCount] = this.#terminatorShape(block);
    this.#expectTypes("arguments", terminator.args, params);
    if (terminator.edges.length !== edgeCount) this.#fail(`it has ${terminator.edges.length} edges, not ${edgeCount}`);

    for (const edge of terminator.edges) {
      this.#use(edge.args);
      this.#expectTypes(`arguments for b${edge.block.id}`, edge.args, this.#typesOf(edge.block.params));
    }
  }

  /** Checks the immediates, and returns the types that the arguments and results must have. */
  #checkInstruction(instruction: Instruction): Signature {
    const { args, results } = instruction;
    const resultType = this.#fn.types[results[0]] ?? "i32";

    switch (instruction.op) {
      case "const": {
        const { value } = instruction;
        const isWhole = typeof value === "bigint" || Number.isInteger(value) || resultType[0] === "f";
        if (!isWhole || !Object.is(value, normalizeConstant(resultType, value))) {
          this.#fail(`the ${typeof value} ${value} is not in the form of an ${resultType}`);
        }
        return { params: [], results: [resultType] };
      }
      case "compute": {
        const { prefix, params, result, lanes: count } = operatorInfo(instruction.operator);
        const lanes = instruction.lanes ?? [];
        const limit = count === 1 ? Number(prefix.split("x")[1]) : 32;
        if (lanes.length !== count) this.#fail(`it has ${lanes.length} lanes, not ${count}`);
        if (lanes.some((lane) => lane >>> 0 !== lane || lane >= limit)) this.#fail("a lane is out of range");
        return { params, results: [result] };
      }
      case "select":
        return { params: ["i32", resultType, resultType], results: [resultType] };
      case "load":
      case "store": {
        const { type } = accessInfo(instruction.operator);
        if (instruction.offset >>> 0 !== instruction.offset)
          this.#fail(`the offset ${instruction.offset} is out of range`);
        return instruction.op === "load"
          ? { params: ["i32"], results: [type] }
          : { params: ["i32", type], results: [] };
      }
      case "copy":
      case "fill":
        return { params: ["i32", "i32", "i32"], results: [] };
      case "slot":
        if (this.#fn.slots[instruction.slot] === undefined) this.#fail(`there is no slot ${instruction.slot}`);
        return { params: [], results: ["i32"] };
      case "data":
      case "function":
        return { params: [], results: ["i32"] };
      case "call":
        return (
          this.#signatureOf(instruction.symbol) ?? { params: this.#typesOf(args), results: this.#typesOf(results) }
        );
      case "call_indirect":
        return { params: ["i32", ...instruction.signature.params], results: instruction.signature.results };
      case "check":
        return { params: ["i32", ...this.#messageTypes(instruction.message, args.slice(1))], results: [] };
      case "poll":
        if ((instruction.cost ?? 1) < 1) this.#fail("its cost is less than one");
        return { params: [], results: [] };
    }
  }

  /** The types of the arguments, and the number of edges. */
  #terminatorShape({ terminator }: Block): [ValueType[], number] {
    switch (terminator.op) {
      case "jump":
        return [[], 1];
      case "branch":
        return [["i32"], 2];
      case "switch":
        return [["i32"], Math.max(1, terminator.edges.length)];
      case "return":
        return [this.#fn.signature.results, 0];
      case "fail":
        return [this.#messageTypes(terminator.message, terminator.args), 0];
      case "unreachable":
        return [[], 0];
    }
  }

  #messageTypes(message: Message, args: Value[]): ValueType[] {
    if (typeof message !== "string") return this.#typesOf(args);

    const types: ValueType[] = [];
    for (const hole of message.match(/\{[uis]\}/g) ?? []) {
      if (hole === "{s}") types.push("i32", "i32");
      else types.push(this.#fn.types[args[types.length]] === "i64" ? "i64" : "i32");
    }
    return types;
  }

  #define(values: Value[]): void {
    for (const value of values) {
      if (this.#fn.types[value] === undefined) this.#fail(`value ${value} has no type`);
      if (this.#defined.has(value)) this.#fail(`value ${value} is defined twice`);
      this.#defined.add(value);
      this.#inScope.add(value);
    }
  }

  #use(values: Value[]): void {
    if (this.#lists.has(values)) this.#fail("its list of arguments is shared");
    this.#lists.add(values);

    const index = values.findIndex((value) => !this.#inScope.has(value));
    if (index >= 0) this.#fail(`no definition dominates argument ${index + 1}`);
  }

  #typesOf(values: Value[]): ValueType[] {
    return values.map((value) => this.#fn.types[value]);
  }

  #expectTypes(what: string, values: Value[], expected: ValueType[]): void {
    const { types } = this.#fn;
    if (values.length === expected.length && values.every((value, at) => types[value] === expected[at])) return;
    this.#fail(`its ${what} are (${this.#typesOf(values).join(", ")}), not (${expected.join(", ")})`);
  }

  #fail(problem: string): never {
    const { symbol, site } = this.#fn;
    const message = `invalid HIR in ${symbol}${this.#place}: ${problem}`;
    throw new CompileError([diagnose(site.source, site.offset, "verify", message)]);
  }
}
