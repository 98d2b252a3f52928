/**
 * One walk over a body, before it is lowered, that finds out how each step's result is used. It answers:
 *
 * - which variables and values never need an address, and can stay in SSA form;
 * - which loads of large values can go on reading the memory that they came from, in place of a copy;
 * - which values have one use close by, and can be built where that use wants them.
 */
import type { Body, Cell, Operand, Step, StepOf, Type } from "../../typed-ast/index.ts";
import { shapeOf } from "./abi.ts";

/** What a pointer is known to point into: a `local`, the value behind a `ref`, or a cell. */
type Origin = Usage | Cell | null;

interface Loop {
  /** How many writes come before its end. */
  end: number;
}

const NONE: readonly Usage[] = [];

export class Usage {
  readonly kind = "usage";
  readonly step: Step;
  readonly depth: number;
  /** Steps with the same number run one after the other, with no control flow between. */
  run = 0;
  /** For a block, `breaks` counts the steps that leave it. */
  breaks = 0;
  uses = 0;
  firstUser: Usage | null = null;

  /** Of a pointer, what it points into. Of a load, what it reads. */
  origin: Origin = null;
  /** Of a large value, the variable or value that it is a part of. */
  whole: Usage | null = null;
  /** Both are about the variable for a `local`, and about the value for other steps. */
  needsAddress = false;
  escapes = false;

  /** The loads whose memory this may still be reading. */
  sources = NONE;
  /** Of a load: the writes from it to its last use, and the outermost loop that holds that use but not the load. */
  firstWrite = 0;
  lastWrite = 0;
  lastLoop: Loop | null = null;
  isKept = false;

  constructor(step: Step, depth: number) {
    this.step = step;
    this.depth = depth;
  }
}

/** Past this many writes a load is copied without looking at them, which keeps the analysis linear. */
const MAX_WRITES_SEARCHED = 500;

export class Usages {
  hasCalls = false;
  readonly #usages = new Map<Operand, Usage>();
  readonly #writes: Origin[] = [];
  readonly #loops: Loop[] = [];
  #run = 0;

  constructor(body: Body) {
    this.#walk(body);
  }

  of(step: Step): Usage {
    return this.#usages.get(step) as Usage;
  }

  /** Whether what a load read stays the same for as long as its result is used. */
  staysUnchanged(load: Usage): boolean {
    const { origin } = load;
    if (origin && isImmutable(origin)) return true;

    const end = load.lastLoop?.end ?? load.lastWrite;
    if (load.isKept || end - load.firstWrite > MAX_WRITES_SEARCHED) return false;
    for (let index = load.firstWrite; index < end; index++) {
      if (mayAlias(origin, this.#writes[index])) return false;
    }
    return true;
  }

  #walk(body: Body): void {
    for (const step of body) {
      const usage = new Usage(step, this.#loops.length);
      this.#usages.set(step, usage);
      usage.run = this.#run;
      this.#visit(step, usage);
    }
  }

  #branch(body: Body): void {
    this.#run++;
    this.#walk(body);
    this.#run++;
  }

  #visit(step: Step, usage: Usage): void {
    switch (step.op) {
      case "param":
        break;
      case "local":
        usage.origin = usage;
        break;
      case "ref":
        usage.origin = this.#use(step.value, usage);
        usage.sources = usage.origin?.sources ?? NONE;
        break;
      case "load":
        this.#load(step, usage);
        break;
      case "store":
        this.#use(step.value, usage);
        this.#writes.push(this.#access(step.pointer, usage));
        break;
      case "field_pointer":
      case "payload_pointer":
        this.#project(step.pointer, usage);
        break;
      case "element_pointer":
        this.#project(step.pointer, usage);
        if (this.#use(step.index, usage)) requireAddress(usage.origin);
        break;
      case "copy":
      case "fill": {
        if (step.op === "copy") requireAddress(this.#access(step.from, usage));
        const origin = this.#access(step.to, usage);
        requireAddress(origin);
        this.#writes.push(origin);
        // A fill reads its value again after each element that it writes.
        if (step.op === "fill") this.#use(step.value, usage);
        this.#use(step.count, usage);
        break;
      }
      case "aggregate":
        for (const element of step.elements) this.#derive(element, usage);
        break;
      case "splat":
        this.#derive(step.value, usage);
        break;
      case "variant":
        this.#derive(step.payload, usage);
        break;
      case "field":
      case "payload":
        usage.whole = this.#derive(step.value, usage);
        break;
      case "element":
        usage.whole = this.#derive(step.value, usage);
        if (this.#use(step.index, usage) && !isSmallArray(step.value.type)) requireAddress(usage.whole);
        break;
      case "discriminant":
        if (step.value.type.kind === "pointer") this.#access(step.value, usage);
        else this.#use(step.value, usage);
        break;
      case "convert":
        if (keepsPointee(step.value.type, step.type)) this.#project(step.value, usage);
        else usage.whole = this.#derive(step.value, usage);
        break;
      case "binary":
      case "overflow":
      case "compare":
      case "shuffle":
        this.#use(step.left, usage);
        this.#use(step.right, usage);
        break;
      case "unary":
      case "reduce":
      case "return":
        this.#use(step.value, usage);
        break;
      case "select":
        this.#use(step.condition, usage);
        this.#derive(step.ifTrue, usage);
        this.#derive(step.ifFalse, usage);
        break;
      case "call":
        this.#call(step, usage);
        break;
      case "check":
      case "fail":
        if (step.op === "check") this.#use(step.condition, usage);
        for (const arg of step.args) this.#use(arg, usage);
        break;
      case "block":
        this.#branch(step.body);
        usage.run = this.#run;
        break;
      case "break":
        this.#use(step.value, usage);
        this.of(step.target).breaks++;
        break;
      case "loop": {
        const loop: Loop = { end: 0 };
        this.#loops.push(loop);
        this.#branch(step.body);
        this.#loops.pop();
        loop.end = this.#writes.length;
        break;
      }
      case "if":
        this.#use(step.condition, usage);
        this.#branch(step.ifTrue);
        this.#branch(step.ifFalse);
        break;
      case "switch":
        this.#use(step.value, usage);
        for (const { body } of step.cases) this.#branch(body);
        this.#branch(step.otherwise);
        break;
      default:
        step satisfies never;
    }
  }

  #load(step: StepOf<"load">, usage: Usage): void {
    const origin = this.#access(step.pointer, usage);
    if (shapeOf(step.type).isSmall) return;

    usage.origin = origin;
    usage.whole = origin?.kind === "usage" ? origin : null;
    usage.sources = usage.whole && isImmutable(usage.whole) ? usage.whole.sources : [usage];
    usage.firstWrite = this.#writes.length;
  }

  /**
   * A large argument is passed without a copy, so the callee sees later changes to the memory that it was loaded from.
   * The source languages allow that. It is copied all the same when the callee is also handed something to write to.
   */
  #call(step: StepOf<"call">, usage: Usage): void {
    this.hasCalls = true;
    const mayWriteArguments = step.args.some(({ type }) => type.kind === "pointer" && !type.isConst);
    if (mayWriteArguments) this.#writes.push(null);

    this.#use(step.callee, usage);
    for (const arg of step.args) {
      const value = this.#use(arg, usage);
      if (!shapeOf(arg.type).isSmall) requireAddress(value);
    }
    if (!mayWriteArguments) this.#writes.push(null);
  }

  #touch(operand: Operand, user: Usage): Usage | null {
    const usage = this.#usages.get(operand);
    if (!usage) return null;

    usage.uses++;
    usage.firstUser ??= user;
    for (const load of usage.sources) {
      load.lastWrite = this.#writes.length;
      load.lastLoop = this.#loops[load.depth] ?? null;
    }
    return usage;
  }

  /** A use as a value. If it is a pointer, anything may be done with it from here on. Null for a constant. */
  #use(operand: Operand, user: Usage): Usage | null {
    const usage = this.#touch(operand, user);
    const origin = operand.type.kind === "pointer" ? usage?.origin : null;
    if (origin?.kind === "usage") {
      origin.escapes = true;
      requireAddress(origin);
      for (const load of origin.sources) load.isKept = true;
    }
    return usage;
  }

  /** A use of a pointer to read or write. */
  #access(pointer: Operand, user: Usage): Origin {
    if (pointer.op !== "const") return this.#touch(pointer, user)?.origin ?? null;
    const { value } = pointer;
    const isAddress = typeof value === "object" && value !== null && !Array.isArray(value) && value.kind === "address";
    return isAddress && value.base?.kind === "cell" ? value.base : null;
  }

  #project(pointer: Operand, usage: Usage): void {
    usage.origin = this.#access(pointer, usage);
    usage.sources = this.#usages.get(pointer)?.sources ?? NONE;
  }

  /** A use by a step whose result, if it is large, may go on reading the operand's memory. */
  #derive(operand: Operand, usage: Usage): Usage | null {
    const from = this.#use(operand, usage);
    if (from && from.sources.length > 0 && !shapeOf(usage.step.type).isSmall) {
      usage.sources = [...new Set([...usage.sources, ...from.sources])];
    }
    return from;
  }
}

export function isSmallArray(type: Type): boolean {
  return type.kind === "array" && shapeOf(type).isSmall;
}

/** Whether a conversion is between thin pointers that read the same bytes as the same type. */
export function keepsPointee(from: Type, to: Type): boolean {
  if (from.kind !== "pointer" || to.kind !== "pointer" || from.size === "slice" || to.size === "slice") return false;
  return from.pointee === to.pointee || (from.pointee.kind === "array" && from.pointee.element === to.pointee);
}

/** A large part is only cheap to address if the whole that it comes from is in memory too. */
function requireAddress(origin: Origin): void {
  for (let usage = origin; usage?.kind === "usage" && !usage.needsAddress; usage = usage.whole) {
    usage.needsAddress = true;
    if (shapeOf(usage.step.type).isSmall) break;
  }
}

function isImmutable(origin: Usage | Cell): boolean {
  return origin.kind === "cell" ? origin.storage !== "global" : origin.step.op !== "local";
}

function mayAlias(a: Origin, b: Origin): boolean {
  if (a && b) return a === b;
  const known = a ?? b;
  return known?.kind !== "usage" || known.escapes;
}
