import { readFileSync } from "node:fs";
import {
  type Code,
  type Daring,
  Failures,
  type Fallback,
  type HirFunction,
  Layout,
  parseModule,
  type RunningLoop,
  specialize,
  verify,
} from "../../index.ts";

const HANDLERS = parseModule(readFileSync(new URL("handlers.hir", import.meta.url), "utf8")).functions;
const MEMORY_BYTES = 0x1_0000;
const LINKAGE = 0x1000;

/** Guest functions and the handlers in a memory of their own. Any data symbol but `linkage` is a site. */
export class World {
  readonly memory = new DataView(new ArrayBuffer(MEMORY_BYTES));
  readonly failures = new Failures();
  readonly root: Code;
  isTimeSliced = false;

  readonly #slots = new Map<string, number>();
  readonly #sites = new Map<string, number>();
  readonly #codes = new Map<number, Code>();
  #free = 0x2000;

  constructor(text: string) {
    const guests = parseModule(text).functions;
    for (const fn of HANDLERS) this.#add(fn, null);
    [this.root] = guests.map((fn) => this.#add(fn, LINKAGE));
    this.write(LINKAGE + Layout.Linkage.isLinked, 1);
  }

  slot(symbol: string): number {
    if (!this.#slots.has(symbol)) this.#slots.set(symbol, this.#slots.size + 1);
    return this.#slots.get(symbol) as number;
  }

  site(symbol: string): number {
    let site = this.#sites.get(symbol);
    if (site === undefined) {
      site = this.#allocate();
      this.#sites.set(symbol, site);
      this.write(site + Layout.Site.first, site);
      this.write(site + Layout.Site.handler, this.slot("hook"));
    }
    return site;
  }

  /** Gives the case's address. */
  attach(symbol: string, handler: string, constant = 0): number {
    const [site, added] = [this.site(symbol), this.#allocate()];
    this.write(added + Layout.Case.handler, this.slot(handler));
    this.write(added + Layout.Case.next, this.memory.getUint32(site + Layout.Site.first, true));
    this.write(added + 16, constant);
    this.write(site + Layout.Site.first, added);
    return added;
  }

  write(address: number, word: number): void {
    this.memory.setUint32(address, word, true);
  }

  specialize(daring: Daring = "bold", from?: RunningLoop): HirFunction {
    const { memory, failures, isTimeSliced } = this;
    const codeAt = (slot: number): Code | undefined => this.#codes.get(slot);
    const surroundings = { memory, isTimeSliced, codeAt, isWarm: () => true, directCall: () => undefined };
    const fn = specialize(this.root, { surroundings, failures, daring, from });
    verify(fn);
    return fn;
  }

  #add(fn: HirFunction, linkage: number | null): Code {
    const code: Code = { fn, linkage, address: (symbol) => this.site(symbol), slot: (symbol) => this.slot(symbol) };
    this.#codes.set(this.slot(fn.symbol), code);
    return code;
  }

  #allocate(): number {
    this.#free += 32;
    return this.#free;
  }
}

export function fallbacksOf(fn: HirFunction): Fallback[] {
  return fn.blocks
    .flatMap(({ instructions, terminator }) => [...instructions, terminator])
    .flatMap((each) => ("message" in each && typeof each.message !== "string" ? (each.message as Fallback) : []));
}
