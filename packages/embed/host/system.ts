/** The library `extern "system"`: all that a language's own library may ask of the host. */
import { LinkError, RuntimeError } from "../../diagnostics/index.ts";
import type { ValueType } from "../../hir/index.ts";
import { now, sleep, wallClock } from "../../platform/index.ts";
import type { Callable, Engine, HostFunction, RawFunction } from "../engine/index.ts";
import { encodeText } from "../values/text.ts";
import { type Environment, ExitError, STDIN } from "./environment.ts";
import { fileServices } from "./files/services.ts";
import { define, own, type Service } from "./services.ts";
import { standardOffset, zoneName, zoneOffset } from "./time-zone.ts";

export const SYSTEM_LIBRARY = "system";

/** The most that `getRandomValues` fills at once. */
const RANDOM_CHUNK = 65_536;

export function mathematics(name: string): Service | undefined {
  const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, exp, expm1, log, log2, log10, log1p, cbrt } = Math;
  const unary = { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, exp, expm1, log, log2, log10, log1p, cbrt, exp2 };
  const binary = { atan2: Math.atan2, pow: Math.pow, fmod };

  const run = own(unary, name) ?? own(binary, name);
  return run && { ...define<number[]>(new Array(run.length).fill("f64"), ["f64"], run), isPure: true };
}

function exp2(x: number): number {
  return 2 ** x;
}

function fmod(x: number, y: number): number {
  return x % y;
}

export function fillRandom(bytes: Uint8Array, afterChunk?: () => void): void {
  for (let at = 0; at < bytes.length; at += RANDOM_CHUNK) {
    crypto.getRandomValues(bytes.subarray(at, at + RANDOM_CHUNK) as Uint8Array<ArrayBuffer>);
    afterChunk?.();
  }
}

/** What clearing a page costs. A heap takes a few at a time to grow, which is no fault of the call that needs them. */
const STEPS_PER_PAGE = 256;
const MAX_FREE_PAGES = 4;

/** Output is decoded or copied on its way, and random bytes take as long to make. */
const BYTES_PER_STEP = 16;

/** One module's use of the library. What it takes goes back when the module is unloaded. */
export class SystemLibrary {
  readonly #engine: Engine;
  readonly #environment: Environment;
  readonly #errorName: (code: number) => string | undefined;
  readonly #isCollector: boolean;
  readonly #pages = new Set<number>();
  readonly #linked = new Map<string, HostFunction>();

  /** Unless it is the collector's own, it has the managed heap collected before it refuses pages. */
  constructor(
    engine: Engine,
    environment: Environment,
    errorName: (code: number) => string | undefined,
    isCollector = false,
  ) {
    this.#isCollector = isCollector;
    this.#engine = engine;
    this.#environment = environment;
    this.#errorName = errorName;
  }

  link(name: string): Callable {
    let linked = this.#linked.get(name);
    if (linked) return linked;

    const definition =
      mathematics(name) ??
      own(this.#services(), name) ??
      own(fileServices(this.#engine.memory, this.#environment), name);
    if (!definition) throw new LinkError(name, `the library "${SYSTEM_LIBRARY}" has no function '${name}'`);

    const { signature, run, isPure, isHandover } = definition;
    linked = this.#engine.hostFunction(signature, run as RawFunction, { isPure, isHandover });
    this.#linked.set(name, linked);
    return linked;
  }

  release(): void {
    for (const linked of this.#linked.values()) linked.release();
    this.#engine.retire(() => {
      for (const address of this.#pages) this.#engine.memory.free(address);
    });
  }

  #services(): Record<string, Service> {
    const { args } = this.#environment;
    const words: ValueType[] = ["i32", "i32", "i32"];

    return {
      write: define(words, [], (stream, address, length) => this.#write(stream, address, length)),
      read: define(words, ["i32"], (stream, address, length) => this.#read(stream, address, length)),
      allocPages: { ...define(["i32"], ["i32"], (count) => this.#allocatePages(count >>> 0)), isHandover: true },
      freePages: { ...define(["i32", "i32"], [], (address) => this.#freePages(address >>> 0)), isHandover: true },
      now: define([], ["f64"], wallClock),
      monotonic: define([], ["f64"], now),
      zoneOffset: define(["f64"], ["f64"], zoneOffset),
      standardOffset: define(["f64"], ["f64"], standardOffset),
      zoneName: define(["f64", "i32", "i32"], ["i32"], (moment, address, room) =>
        this.#copyOut(zoneName(moment), address, room),
      ),
      sleep: define(["f64"], [], (milliseconds) => this.#sleep(milliseconds)),
      random: define(["i32", "i32"], [], (address, length) => this.#random(address, length)),
      argumentCount: define([], ["i32"], () => args.length),
      argument: define(words, ["i32"], (index, address, room) => this.#copyOut(args[index], address, room)),
      errorName: define(words, ["i32"], (code, address, room) => this.#copyOut(this.#errorName(code), address, room)),
      exit: define(["i32"], [], (status) => {
        throw new ExitError(status & 0xff);
      }),
    };
  }

  #write(stream: number, address: number, length: number): void {
    this.#spendOn(length);
    this.#environment.write(stream, length === 0 ? new Uint8Array() : this.#engine.memory.range(address, length));
  }

  #read(stream: number, address: number, length: number): number {
    if (stream !== STDIN) throw new RuntimeError(`cannot read from stream ${stream}`);
    if (length === 0) return 0;

    return this.#environment.read(STDIN, this.#engine.memory.range(address, length));
  }

  #allocatePages(count: number): number {
    const { memory } = this.#engine;
    const address = this.#takePages(count);
    if (address !== 0 || this.#isCollector || !memory.collect) return address;

    this.#engine.answerWhenSaved(() => {
      memory.collect?.();
      return this.#takePages(count);
    });
    return 0;
  }

  #takePages(count: number): number {
    const address = this.#engine.memory.allocatePages(count);
    if (address === 0) return 0;

    try {
      this.#engine.spend(count > MAX_FREE_PAGES ? count * STEPS_PER_PAGE : 0);
    } catch (error) {
      this.#engine.memory.free(address);
      throw error;
    }
    this.#pages.add(address);
    return address;
  }

  #freePages(address: number): void {
    if (!this.#pages.delete(address)) throw new RuntimeError(`no pages were allocated at address ${address}`);
    this.#engine.memory.free(address);
  }

  #sleep(milliseconds: number): void {
    const end = now() + milliseconds;

    for (let left = milliseconds; left > 0; left = end - now()) {
      sleep(Math.min(left, this.#engine.remainingMs));
      this.#engine.checkDeadline();
    }
  }

  #random(address: number, length: number): void {
    this.#spendOn(length);
    fillRandom(this.#engine.memory.range(address, length), () => this.#engine.checkDeadline());
  }

  #spendOn(length: number): void {
    this.#engine.spend(Math.floor((length >>> 0) / BYTES_PER_STEP));
  }

  /** Copies as much as there is room for, and returns the full length. */
  #copyOut(text: string | undefined, address: number, room: number): number {
    const bytes = encodeText(text ?? "");
    const part = bytes.subarray(0, room >>> 0);
    if (part.length !== 0) this.#engine.memory.range(address, part.length).set(part);
    return bytes.length;
  }
}
