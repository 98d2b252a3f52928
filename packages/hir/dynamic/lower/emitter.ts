/** A function builder that also knows dynamic values, sites and the services of an image. */
import type { Node, ResolvedFunction, ResolvedProgram } from "../../../typed-ast/index.ts";
import { FunctionBuilder } from "../../builder.ts";
import type { Block, Data, HirModule, Instruction, Relocation, Signature, Site, Value } from "../../ir.ts";
import type { Variable } from "../../ssa/variables.ts";
import { type Kind, Layout, NIL, TAG_BASE, tagBits, VALUE_SIZE } from "../layout.ts";
import { CALL_SIGNATURE, DYNAMIC_SERVICES, type DynamicService, OPERATION_SIGNATURE } from "../services.ts";
import { Linkage } from "./linkage.ts";
import { linkageSymbol, nameOf, symbolOf } from "./symbols.ts";

export class Emitter extends FunctionBuilder {
  readonly linkage: Linkage;
  /** These two are made once, in the entry. They cost nothing to keep, since the backend makes them anew at each use. */
  readonly nil: Value;
  readonly linkageAddress: Value;
  readonly #declaration: Site;
  readonly #imports = new Map<string, Signature>();
  readonly #tables: Data[] = [];
  readonly #siteAddresses: Extract<Instruction, { op: "data" }>[] = [];
  /**
   * What variables hold, kept across `choose` and `when`. One of those may follow every call, and the builder would give
   * each join a parameter for each variable, only to remove them all.
   */
  readonly #known = new Map<Variable, Value>();

  constructor(program: ResolvedProgram, fn: ResolvedFunction) {
    const symbol = symbolOf(program, fn);
    const declaration = { function: nameOf(program, fn), source: program.source, offset: fn.node.start, caller: null };
    super(symbol, CALL_SIGNATURE, declaration);
    this.#declaration = declaration;
    this.linkage = new Linkage(linkageSymbol(symbol));
    this.nil = this.i64(NIL);
    this.linkageAddress = this.data(this.linkage.symbol);
  }

  at(node: Node): Site {
    const { function: name, source } = this.#declaration;
    return { function: name, source, offset: node.start, caller: null };
  }

  override get(variable: Variable): Value {
    let value = this.#known.get(variable);
    if (value === undefined) {
      value = super.get(variable);
      this.#known.set(variable, value);
    }
    return value;
  }

  override set(variable: Variable, value: Value): void {
    super.set(variable, value);
    this.#known.set(variable, value);
  }

  override switchTo(block: Block): void {
    if (this.#known.size > 0) this.#known.clear();
    super.switchTo(block);
  }

  /** Goes on in a block to which every edge has been made. */
  enter(block: Block): void {
    this.seal(block);
    this.switchTo(block);
  }

  /** Runs one of two arms, each of which gives values of the same types. Neither may use a variable. */
  choose(condition: Value, ifTrue: () => Value[], ifFalse: () => Value[]): Value[] {
    const whenTrue = this.newBlock();
    const whenFalse = this.newBlock();
    this.branch(condition, whenTrue, whenFalse);

    super.switchTo(whenTrue);
    const values = ifTrue();
    const join = this.newBlock(values.map((value) => this.typeOf(value)));
    this.jump(join, values);

    super.switchTo(whenFalse);
    this.jump(join, ifFalse());
    super.switchTo(join);
    return [...join.params];
  }

  /** Gives what `compute` does if the condition holds, and else `otherwise`. It may not use a variable. */
  when(condition: Value, compute: () => Value[], otherwise: Value[]): Value[] {
    const taken = this.newBlock();
    const join = this.newBlock(otherwise.map((value) => this.typeOf(value)));
    this.branch(condition, taken, join, [], otherwise);

    super.switchTo(taken);
    this.jump(join, compute());
    super.switchTo(join);
    return [...join.params];
  }

  /** Runs `body` for 0, `step`, and so on below `end`, which is a multiple of it and not 0. It may not use a variable. */
  repeat(end: number, step: number, body: (index: Value) => void): void {
    const loop = this.newBlock(["i32"]);
    const done = this.newBlock();
    this.jump(loop, [this.i32(0)]);

    super.switchTo(loop);
    body(loop.params[0]);
    const next = this.compute("i32.add", loop.params[0], this.i32(step));
    this.branch(this.compute("i32.lt_u", next, this.i32(end)), loop, done, [next]);
    super.switchTo(done);
  }

  /** The address of new constant data. */
  table(bytes: Uint8Array, relocations: Relocation[] = []): Value {
    const symbol = `${this.linkage.symbol}.${this.#tables.length}`;
    this.#tables.push({ symbol, size: bytes.length, alignment: VALUE_SIZE, isMutable: false, bytes, relocations });
    return this.data(symbol);
  }

  make(kind: Kind, payload: Value): Value {
    return this.compute("any.make", this.i64(tagBits(kind)), payload);
  }

  is(kind: Kind, value: Value): Value {
    return this.compute("i32.eq", this.compute("any.tag", value), this.i32(TAG_BASE + kind));
  }

  payload(value: Value): Value {
    return this.compute("any.payload", value);
  }

  /** Gives the result, if the service has one. */
  service(name: DynamicService, args: Value[], node: Node): Value {
    const signature = DYNAMIC_SERVICES[name];
    return this.call(this.#import(`services.${name}`, signature), signature.results, args, this.at(node))[0];
  }

  tailDispatch(args: Value[], node: Node): void {
    this.tailCall(this.#import("services.dispatch", CALL_SIGNATURE), args, this.at(node));
  }

  intrinsic(name: string, args: Value[], node: Node): Value {
    const signature: Signature = { params: args.map(() => "i64"), results: ["i64"] };
    return this.call(this.#import(`intrinsics.${name}`, signature), signature.results, args, this.at(node))[0];
  }

  /** The address of a new site. */
  site(hook: string, signature: Signature, key: string | null, note: string | undefined): Value {
    const address = this.data(this.linkage.symbol, this.linkage.addSite(this.#import(hook, signature), key, note));
    this.#siteAddresses.push(this.current.instructions.at(-1) as Extract<Instruction, { op: "data" }>);
    return address;
  }

  operate(hook: string, key: string | null, note: string | undefined, operands: Value[], node: Node): Value {
    const { nil } = this;
    const site = this.site(hook, OPERATION_SIGNATURE, key, note);
    return this.service("operate", [site, operands[0] ?? nil, operands[1] ?? nil, operands[2] ?? nil], node);
  }

  linkOnce(node: Node): void {
    const isLinked = this.loadFixed("i32.load", this.linkageAddress, Layout.Linkage.isLinked);
    const link = this.newBlock();
    const linked = this.newBlock();
    this.branch(isLinked, linked, link);

    this.enter(link);
    this.service("link", [this.linkageAddress], node);
    this.jump(linked);
    this.enter(linked);
  }

  finishModule(): HirModule {
    const { sitesOffset } = this.linkage;
    for (const address of this.#siteAddresses) address.offset += sitesOffset;

    const imports = Array.from(this.#imports, ([symbol, signature]) => ({ symbol, signature }));
    const fn = { ...this.finish(), linkage: this.linkage.symbol };
    return { functions: [fn], imports, data: [this.linkage.finish(), ...this.#tables] };
  }

  #import(symbol: string, signature: Signature): string {
    this.#imports.set(symbol, signature);
    return symbol;
  }
}
