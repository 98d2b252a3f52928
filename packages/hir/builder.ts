import { incomingEdges, predecessors, reversePostorder } from "./analysis/cfg.ts";
import { foldOperator } from "./constants.ts";
import type { Block, HirFunction, Instruction, Message, Signature, Site, Terminator, Value, ValueType } from "./ir.ts";
import { accessInfo, type LoadOperator, type Operator, operatorInfo, type StoreOperator } from "./operators.ts";
import { addBlock, addValue, edgeTaken, jumpAlong, normalizeConstant } from "./ssa/edit.ts";
import { tidy } from "./ssa/tidy.ts";
import { type Variable, Variables } from "./ssa/variables.ts";

/**
 * Builds one function in SSA form from variables and assignments, folding constants as it goes.
 *
 * Whatever is added between a terminator and the next `switchTo` is dropped, so callers need not track dead code.
 */
export class FunctionBuilder {
  readonly params: Value[];
  readonly #fn: HirFunction;
  readonly #variables: Variables;
  readonly #variableTypes: ValueType[] = [];
  readonly #constants = new Map<Value, number | bigint>();
  /** By block id, the reachable blocks that lead to it so far. */
  readonly #sources: Block[][] = [];
  /** Null after a terminator. */
  #current: Block | null;

  constructor(symbol: string, signature: Signature, site: Site, inline: HirFunction["inline"] = "auto") {
    this.#fn = { symbol, signature, site, inline, types: [], slots: [], blocks: [] };
    this.#variables = new Variables(this.#fn);
    this.#current = this.newBlock(signature.params);
    this.params = [...this.#current.params];
  }

  /** The block that instructions go into. */
  get current(): Block {
    this.#current ??= this.newBlock();
    return this.#current;
  }

  /** Whether the edges made so far lead from the entry to this point. */
  get isReachable(): boolean {
    return this.#current !== null && (this.#current.id === 0 || this.#sources[this.#current.id].length > 0);
  }

  newBlock(paramTypes: ValueType[] = []): Block {
    this.#sources.push([]);
    return addBlock(this.#fn, this.#newValues(paramTypes));
  }

  /** A block that is left without a terminator ends in `unreachable`. */
  switchTo(block: Block): void {
    this.#current = block;
  }

  /** Promises that no more edges will lead to `block`. It is optional, and lets more constants fold. */
  seal(block: Block): void {
    const sources = this.#sources[block.id];
    if (sources.length === 1) this.#variables.setSoleSource(block, sources[0]);
  }

  declare(type: ValueType): Variable {
    return this.#variableTypes.push(type) - 1;
  }

  get(variable: Variable): Value {
    return this.#variables.read(this.current, variable, this.#variableTypes[variable]);
  }

  set(variable: Variable, value: Value): void {
    this.#variables.write(this.current, variable, value);
  }

  typeOf(value: Value): ValueType {
    return this.#fn.types[value];
  }

  constantOf(value: Value): number | bigint | undefined {
    return this.#constants.get(value);
  }

  /** An integer wraps to the width of `type`. */
  const(type: ValueType, constant: number | bigint): Value {
    const value = normalizeConstant(type, constant);
    const result = this.#add({ op: "const", args: [], results: this.#newResult(type), value });
    this.#constants.set(result, value);
    return result;
  }

  i32(value: number): Value {
    return this.const("i32", value);
  }

  i64(value: bigint): Value {
    return this.const("i64", value);
  }

  compute(operator: Operator, ...args: Value[]): Value {
    const { name, result } = operatorInfo(operator);
    const last = this.#constants.get(args[args.length - 1]);

    if (last !== undefined) {
      const first = this.#constants.get(args[0]);
      const folded = first === undefined ? undefined : foldOperator(operator, first, last);
      if (folded !== undefined) return this.const(result, folded);
      if ((result === "i32" || result === "i64") && isRightIdentity(name, Number(last))) return args[0];
    }
    return this.#add({ op: "compute", args, results: this.#newResult(result), operator });
  }

  computeLanes(operator: Operator, lanes: number[], ...args: Value[]): Value {
    return this.#add({ op: "compute", args, results: this.#newResult(operatorInfo(operator).result), operator, lanes });
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    const known = this.#constants.get(condition);
    if (known !== undefined) return known === 0 ? ifFalse : ifTrue;
    if (ifTrue === ifFalse) return ifTrue;
    const results = this.#newResult(this.typeOf(ifTrue));
    return this.#add({ op: "select", args: [condition, ifTrue, ifFalse], results });
  }

  load(operator: LoadOperator, address: Value, offset = 0): Value {
    const results = this.#newResult(accessInfo(operator).type);
    return this.#add({ op: "load", args: [address], results, operator, offset });
  }

  loadFixed(operator: LoadOperator, address: Value, offset = 0): Value {
    const results = this.#newResult(accessInfo(operator).type);
    return this.#add({ op: "load", args: [address], results, operator, offset, isFixed: true });
  }

  store(operator: StoreOperator, address: Value, value: Value, offset = 0): void {
    this.#add({ op: "store", args: [address, value], results: [], operator, offset });
  }

  copy(destination: Value, source: Value, length: Value): void {
    if (this.#constants.get(length) === 0) return;
    this.#add({ op: "copy", args: [destination, source, length], results: [] });
  }

  fill(destination: Value, byte: Value, length: Value): void {
    if (this.#constants.get(length) === 0) return;
    this.#add({ op: "fill", args: [destination, byte, length], results: [] });
  }

  /** Returns the index that `slot` takes. */
  newSlot(size: number, alignment: number): number {
    return this.#fn.slots.push({ size, alignment }) - 1;
  }

  slot(slot: number): Value {
    return this.#add({ op: "slot", args: [], results: this.#newResult("i32"), slot });
  }

  data(symbol: string, offset = 0): Value {
    return this.#add({ op: "data", args: [], results: this.#newResult("i32"), symbol, offset });
  }

  function(symbol: string): Value {
    return this.#add({ op: "function", args: [], results: this.#newResult("i32"), symbol });
  }

  call(symbol: string, resultTypes: ValueType[], args: Value[], site: Site): Value[] {
    const results = this.#newValues(resultTypes);
    this.#add({ op: "call", args: [...args], results, symbol, site });
    return [...results];
  }

  tailCall(symbol: string, args: Value[], site: Site): void {
    const results = this.#newValues(this.#fn.signature.results);
    this.#add({ op: "call", args: [...args], results, symbol, site, isTail: true });
    this.return(results);
  }

  tailCallIndirect(signature: Signature, target: Value, args: Value[], site: Site): void {
    const results = this.#newValues(signature.results);
    this.#add({ op: "call_indirect", args: [target, ...args], results, signature, site, isTail: true });
    this.return(results);
  }

  callIndirect(signature: Signature, target: Value, args: Value[], site: Site): Value[] {
    const results = this.#newValues(signature.results);
    this.#add({ op: "call_indirect", args: [target, ...args], results, signature, site });
    return [...results];
  }

  /** Fails when `condition` is not zero. */
  check(condition: Value, message: Message, args: Value[], site: Site): void {
    if (this.#constants.get(condition) === 0) return;
    this.#add({ op: "check", args: [condition, ...args], results: [], message, site });
  }

  poll(site: Site): void {
    this.#add({ op: "poll", args: [], results: [], site });
  }

  jump(block: Block, args: Value[] = []): void {
    this.#terminate(jumpAlong({ block, args: [...args] }));
  }

  branch(condition: Value, ifTrue: Block, ifFalse: Block, trueArgs: Value[] = [], falseArgs: Value[] = []): void {
    const edges = [
      { block: ifTrue, args: [...trueArgs] },
      { block: ifFalse, args: [...falseArgs] },
    ];
    this.#choose({ op: "branch", args: [condition], edges });
  }

  /** The last of `blocks` is the default. */
  switch(index: Value, blocks: Block[]): void {
    this.#choose({ op: "switch", args: [index], edges: blocks.map((block) => ({ block, args: [] })) });
  }

  return(values: Value[] = []): void {
    this.#terminate({ op: "return", args: [...values], edges: [] });
  }

  fail(message: Message, args: Value[], site: Site): void {
    this.#terminate({ op: "fail", args: [...args], edges: [], message, site });
  }

  unreachable(): void {
    this.#terminate({ op: "unreachable", args: [], edges: [] });
  }

  /** The function, with its blocks in reverse postorder and without dead code. */
  finish(): HirFunction {
    const fn = this.#fn;
    const reachable = reversePostorder(fn);
    const sources = predecessors(fn, reachable);

    for (const block of reachable) {
      if (sources[block.id].length === 1) this.#variables.setSoleSource(block, sources[block.id][0]);
    }
    this.#variables.finish(sources, incomingEdges(fn, reachable));

    tidy(fn);
    return fn;
  }

  #newResult(type: ValueType): Value[] {
    return [addValue(this.#fn, type)];
  }

  #newValues(types: ValueType[]): Value[] {
    return types.map((type) => addValue(this.#fn, type));
  }

  #add(instruction: Instruction): Value {
    this.current.instructions.push(instruction);
    return instruction.results[0];
  }

  #choose(terminator: Terminator): void {
    const known = this.#constants.get(terminator.args[0]);
    this.#terminate(known === undefined ? terminator : jumpAlong(edgeTaken(terminator, Number(known))));
  }

  #terminate(terminator: Terminator): void {
    const block = this.current;
    block.terminator = terminator;
    if (this.isReachable) {
      for (const edge of terminator.edges) this.#sources[edge.block.id].push(block);
    }
    this.#current = null;
  }
}

function isRightIdentity(name: string, operand: number): boolean {
  if (operand === 1) return name === "mul";
  return operand === 0 && (name === "add" || name === "sub" || name === "or" || name === "shl" || name === "shr_u");
}
