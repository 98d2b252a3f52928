import { CompileError, diagnose } from "../../diagnostics/index.ts";
import type { Cell, FunctionInstance, Value as Known, Type } from "../../typed-ast/index.ts";
import { FunctionBuilder } from "../builder.ts";
import type { Block, Site, Value } from "../ir.ts";
import type { Operator } from "../operators.ts";
import { type Abi, abiOf, OVERFLOW_STRIDE } from "./abi.ts";

/** What a function needs from the module around it. Asking for a symbol makes the module produce it. */
export interface Linker {
  use(target: FunctionInstance | Cell): string;
  /** The symbol of read-only data that holds `value`. */
  useConstant(type: Type, value: Known): string;
  support(name: string): FunctionInstance | undefined;
}

/** An operator's name without its type, such as `add`. */
export type OperatorName = Operator extends `${string}.${infer Name}` ? Name : never;

/** A builder that knows which source it is at, and what module it is in. */
export class Emitter extends FunctionBuilder {
  readonly linker: Linker;
  /** The function whose source is being lowered, which may be an inlined one. */
  frame: Site;
  at: number;

  constructor(instance: FunctionInstance, linker: Linker) {
    const site: Site = { function: instance.name, source: instance.source, offset: instance.offset, caller: null };
    super(linker.use(instance), abiOf(instance.type).signature, site, instance.isNeverInline ? "never" : "auto");
    this.linker = linker;
    this.frame = site;
    this.at = instance.offset;
  }

  site(): Site {
    const { frame } = this;
    return { function: frame.function, source: frame.source, offset: this.at, caller: frame.caller };
  }

  /** The operator of that name for the type of the first operand. */
  op(name: OperatorName, ...args: Value[]): Value {
    return this.compute(`${this.typeOf(args[0])}.${name}` as Operator, ...args);
  }

  /** The same, with a constant as the second operand. */
  opWith(name: OperatorName, left: Value, right: number | bigint): Value {
    return this.op(name, left, this.const(this.typeOf(left), right));
  }

  /** From `i32` to `i64`. */
  extend(value: Value, signed: boolean): Value {
    return this.compute(signed ? "i64.extend_i32_s" : "i64.extend_i32_u", value);
  }

  failIf(condition: Value, message: string): void {
    this.check(condition, message, [], this.site());
  }

  /** Runs what `emit` adds only if `condition` is not zero. */
  when(condition: Value, emit: () => void): void {
    if (this.constantOf(condition) === 0) return;

    const taken = this.newBlock();
    const after = this.newBlock();
    this.branch(condition, taken, after);
    this.enter(taken);
    emit();
    this.jump(after);
    this.enter(after);
  }

  /** Runs what `emit` adds for each index below `count`. */
  repeat(count: Value, emit: (index: Value) => void): void {
    const header = this.newBlock(["i32"]);
    const body = this.newBlock();
    const after = this.newBlock();
    const [index] = header.params;

    this.jump(header, [this.i32(0)]);
    this.switchTo(header);
    this.poll(this.site());
    this.branch(this.op("lt_u", index, count), body, after);
    this.enter(body);
    emit(index);
    this.jump(header, [this.opWith("add", index, 1)]);
    this.enter(after);
  }

  /** Goes on in a block whose edges have all been made. */
  enter(block: Block): void {
    this.seal(block);
    this.switchTo(block);
  }

  /** The values of this function's arguments. */
  incoming({ overflow }: Abi): Value[] {
    const values = [...this.params];
    if (overflow.length === 0) return values;

    const address = values.pop() as Value;
    return values.concat(overflow.map((type, index) => this.load(`${type}.load`, address, index * OVERFLOW_STRIDE)));
  }

  /** What a call passes for these values of its arguments. */
  outgoing({ overflow }: Abi, values: Value[]): Value[] {
    if (overflow.length === 0) return values;

    const address = this.slot(this.newSlot(overflow.length * OVERFLOW_STRIDE, OVERFLOW_STRIDE));
    for (const [index, value] of values.slice(-overflow.length).entries()) {
      this.store(`${overflow[index]}.store`, address, value, index * OVERFLOW_STRIDE);
    }
    return [...values.slice(0, -overflow.length), address];
  }

  /** `purpose` names the operation, for a language that lacks the function. */
  callSupport(name: string, args: Value[], purpose: string): Value[] {
    const instance = this.linker.support(name);
    if (!instance) return this.reject(`${purpose} needs '${name}', which this language's support file does not define`);
    return this.call(this.linker.use(instance), abiOf(instance.type).signature.results, args, this.site());
  }

  reject(message: string): never {
    const diagnostic = diagnose(this.frame.source, this.at, "type", message);
    const notes = [];
    for (let site = this.frame.caller; site; site = site.caller) {
      notes.push(diagnose(site.source, site.offset, "type", "called from here"));
    }
    throw new CompileError([notes.length > 0 ? { ...diagnostic, notes } : diagnostic]);
  }
}
