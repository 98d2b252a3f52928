/**
 * Runs a chunk on the engine, against just enough of an image: integers, closures, cells, and a log of what hooks see.
 * It is as unkind as an image may be: hooks overwrite `State.values`, and `reserve` always moves them.
 */
import { readFileSync } from "node:fs";
import {
  type Callable,
  Engine,
  type EngineOptions,
  type RawFunction,
  type RawValue,
} from "../../../embed/engine/index.ts";
import { type DynamicRules, resolve, type TypedProgram } from "../../../typed-ast/index.ts";
import {
  CALL_SIGNATURE,
  DIRECT_ARGUMENTS,
  FALSE,
  FLOAT_OFFSET,
  type HirModule,
  type Import,
  Kind,
  Layout,
  lowerChunk,
  MIN_TRANSFER_VALUES,
  NIL,
  Pending,
  parseModule,
  SMALL_INT_LIMIT,
  STATE_ADDRESS,
  TAG_BASE,
  TRUE,
  tagBits,
  VALUE_SIZE,
  verifyModule,
} from "../../index.ts";

const IMAGE = readFileSync(new URL("mock-image.hir", import.meta.url), "utf8");
const GARBAGE = -666n;

export interface RunOptions {
  engine?: EngineOptions;
  /** What `(@flip)` gives. */
  flip?: () => boolean;
}

/** The lines that were logged, and last what the top level returned. */
export function run(program: TypedProgram, rules: DynamicRules, options: RunOptions = {}): string[] {
  return new MockImage(options).run(program, rules);
}

const kindOf = (value: bigint): number => Number(value >> 32n) - TAG_BASE;
const payloadOf = (value: bigint): number => Number(BigInt.asUintN(32, value));
const make = (kind: Kind, payload: number): bigint => tagBits(kind) + BigInt(payload);

class MockImage {
  readonly #engine: Engine;
  readonly #options: RunOptions;
  readonly #log: string[] = [];
  /** How strings and boxed integers print. Their payloads are indices. */
  readonly #texts: string[] = [];
  readonly #cells = new Map<string, bigint>();
  #capacity = 0;

  constructor(options: RunOptions) {
    const onWarning = (message: string): never => {
      throw new Error(message);
    };
    this.#options = options;
    this.#engine = new Engine({ tier: "baseline", onWarning, ...options.engine });
    this.#reserve(MIN_TRANSFER_VALUES);
  }

  run(program: TypedProgram, rules: DynamicRules): string[] {
    const engine = this.#engine;
    const image = engine.createModule();
    const link = ({ symbol, signature }: Import): Callable =>
      image.callable(symbol) ?? engine.hostFunction(signature, this.#hook(symbol));
    image.add(parseModule(IMAGE), link);
    this.#defineNative("log", (args) => void this.#record("", args));
    this.#defineNative("pass", (args) => this.#give(args));
    this.#defineNative("fail", () => this.#fail());

    const chunk = lowerChunk(resolve(program, rules));
    const module = engine.createModule(chunk.anchor);
    const slots = chunk.functions.map((fn) => module.declare(fn.symbol, () => verified(fn.lower()), link));
    module.add({ functions: [], imports: [], data: [...chunk.data] }, link);

    const top = this.#newClosure(module.address(chunk.functions[0].prototype) as number);
    try {
      const result = engine.entry(slots[0])(top, 0, NIL, NIL, NIL, NIL, NIL) as bigint;
      this.#record("=>", kindOf(result) === Kind.several ? this.#items(this.#values, payloadOf(result)) : [result]);
      return this.#log;
    } finally {
      engine.dispose();
    }
  }

  #hook(symbol: string): RawFunction {
    const [namespace, name] = symbol.split(".");
    return (...args) => {
      const [first, ...values] = args as [number, ...bigint[]];
      if (namespace === "services") return this.#service(name, args);
      if (namespace === "intrinsics") return this.#intrinsic(name, args as bigint[]);
      if (namespace === "operations") return this.#operation(name, first, values);
      return this.#record(this.#describeSite(name, first), [values[1], ...this.#arguments(args)]);
    };
  }

  #service(name: string, args: RawValue[]): RawValue | undefined {
    const first = Number(args[0]);
    switch (name) {
      case "link":
        return void this.#link(first);
      case "newClosure":
        return this.#newClosure(first);
      case "newCell":
        return this.#newCell(args[0] as bigint);
      case "reserve":
        return void this.#reserve(first);
      case "rest": {
        const items = this.#arguments([0, args[1], NIL, ...args.slice(2)]).slice(first);
        const address = this.#allocate(Layout.Values.items + items.length * VALUE_SIZE);
        this.#view.setUint32(address + Layout.Values.length, items.length, true);
        this.#setItems(address + Layout.Values.items, items);
        return make(Kind.values, address);
      }
      default: {
        const moved = this.#items(this.#values, payloadOf(args[1] as bigint));
        const all = Array<bigint>(Number(args[2])).fill(GARBAGE).concat(moved);
        this.#reserve(all.length);
        this.#setItems(this.#values, Array(DIRECT_ARGUMENTS).fill(NIL));
        this.#setItems(this.#values, all);
        return BigInt(all.length);
      }
    }
  }

  #intrinsic(name: string, [value]: bigint[]): bigint {
    this.#scramble();
    if (name === "flip") return this.#options.flip?.() ? TRUE : FALSE;
    if (name === "bits") return this.#newText(Kind.string, BigInt.asUintN(64, value - FLOAT_OFFSET).toString(16));

    const address = payloadOf(value);
    return this.#give(this.#items(address + Layout.Values.items, this.#word(address + Layout.Values.length)));
  }

  #operation(name: string, site: number, [a, b, c]: bigint[]): bigint {
    this.#scramble();
    if (name === "+") return a + b;
    if (name === "-") return a - b;
    if (name === "<") return a < b ? TRUE : FALSE;
    this.#record(this.#describeSite(name, site), [a, b, c]);
    return 100n;
  }

  #link(linkage: number): void {
    const { isLinked, constantCount, siteCount, constants } = Layout.Linkage;
    const sites = linkage + constants + this.#word(linkage + constantCount) * VALUE_SIZE;
    const end = sites + this.#word(linkage + siteCount) * Layout.Site.size;

    for (let at = linkage + constants; at < sites; at += VALUE_SIZE) this.#resolvePending(at);
    for (let at = sites; at < end; at += Layout.Site.size) this.#resolvePending(at + Layout.Site.key);
    this.#view.setUint32(linkage + isLinked, 1, true);
    this.#scramble();
  }

  #resolvePending(at: number): void {
    const address = this.#word(at);
    const pending = this.#word(at + 4) & 3;
    const text = this.#text(address, this.#word(at + 4) >>> 2);

    let value = NIL;
    if (pending === Pending.string) value = this.#newText(Kind.string, text);
    if (pending === Pending.integer) value = this.#newText(Kind.integer, `boxed:${this.#items(address, 1)}`);
    if (pending === Pending.variable) {
      value = this.#cells.get(text) ?? this.#newCell(NIL);
      this.#cells.set(text, value);
    }
    this.#setItems(at, [value]);
  }

  #defineNative(name: string, body: (args: bigint[]) => bigint | undefined): void {
    const { slot } = this.#engine.hostFunction(CALL_SIGNATURE, (...args) => body(this.#arguments(args)) ?? NIL);
    const address = this.#allocate(Layout.Function.captures);
    this.#view.setUint32(address + Layout.Function.code, slot, true);
    this.#cells.set(name, this.#newCell(make(Kind.function, address)));
  }

  #newClosure(prototype: number): number {
    const captureCount = this.#view.getUint16(prototype + Layout.Prototype.captureCount, true);
    const address = this.#allocate(Layout.Function.captures + captureCount * VALUE_SIZE);
    this.#view.setUint32(address + Layout.Function.code, this.#word(prototype + Layout.Prototype.code), true);
    this.#view.setUint32(address + Layout.Function.anchor, this.#word(prototype + Layout.Prototype.anchor), true);
    this.#scramble();
    return address;
  }

  #newCell(value: bigint): bigint {
    const address = this.#allocate(Layout.Cell.value + VALUE_SIZE);
    this.#setItems(address + Layout.Cell.value, [value]);
    return make(Kind.cell, address);
  }

  #newText(kind: Kind, text: string): bigint {
    return make(kind, this.#texts.push(text) - 1);
  }

  /** Of a call with `CALL_SIGNATURE`. */
  #arguments([, count, , ...direct]: RawValue[]): bigint[] {
    if (direct.slice(Number(count)).some((value) => value !== NIL)) throw new Error("an unused argument is not nil");
    return this.#items(this.#values, Number(count)).map((value, at) => (direct[at] as bigint) ?? value);
  }

  #give(results: bigint[]): bigint {
    this.#scramble();
    if (results.length === 1) return results[0];
    this.#reserve(results.length);
    this.#setItems(this.#values, results);
    return make(Kind.several, results.length);
  }

  #reserve(count: number): void {
    const kept = this.#items(this.#values, this.#capacity);
    const old = this.#values;
    this.#scramble();

    this.#capacity = Math.max(this.#capacity, count);
    const address = this.#allocate(this.#capacity * VALUE_SIZE);
    this.#view.setUint32(STATE_ADDRESS + Layout.State.values, address, true);
    this.#setItems(address, kept);
    if (old !== 0) this.#engine.memory.free(old);
  }

  #scramble(): void {
    if (this.#capacity > 0) this.#setItems(this.#values, Array(16).fill(GARBAGE));
  }

  #fail(): never {
    throw new Error("failed");
  }

  #describeSite(name: string, site: number): string {
    const [key] = this.#items(site + Layout.Site.key, 1);
    const note = this.#word(site + Layout.Site.note);
    const noteText = note === 0 ? "" : `<${this.#text(note, this.#engine.memory.bytes.indexOf(0, note) - note)}>`;
    return `${name}${key === NIL ? "" : `:${this.#show(key)}`}${noteText}`;
  }

  #record(head: string, values: bigint[]): bigint {
    this.#log.push(`${head} ${values.map((value) => this.#show(value)).join(" ")}`.trim());
    this.#scramble();
    return NIL;
  }

  #show(value: bigint): string {
    if (value >= -SMALL_INT_LIMIT && value < SMALL_INT_LIMIT) return String(value);
    if (value === NIL) return "nil";
    if (value === TRUE || value === FALSE) return String(value === TRUE);
    const kind = kindOf(value);
    return kind === Kind.string || kind === Kind.integer ? this.#texts[payloadOf(value)] : `kind:${kind}`;
  }

  get #view(): DataView {
    return this.#engine.memory.view;
  }

  get #values(): number {
    return this.#word(STATE_ADDRESS + Layout.State.values);
  }

  #allocate(size: number): number {
    return this.#engine.memory.allocate(size, VALUE_SIZE);
  }

  #word(address: number): number {
    return this.#view.getUint32(address, true);
  }

  #text(address: number, length: number): string {
    return Buffer.from(this.#engine.memory.range(address, length)).toString("latin1");
  }

  #items(address: number, count: number): bigint[] {
    return Array.from({ length: count }, (_, at) => this.#view.getBigInt64(address + at * VALUE_SIZE, true));
  }

  #setItems(address: number, items: bigint[]): void {
    for (const [at, item] of items.entries()) this.#view.setBigInt64(address + at * VALUE_SIZE, item, true);
  }
}

function verified(module: HirModule): HirModule {
  verifyModule(module);
  return module;
}
