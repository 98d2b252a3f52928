/** What the dynamically typed languages of one runtime share. It is made when the first of them is used. */
import { LinkError } from "../../diagnostics/index.ts";
import { Kind, Layout } from "../../hir/index.ts";
import type { Context } from "../context.ts";
import type { Callable, RawFunction } from "../engine/index.ts";
import { define, own, type Service } from "../host/services.ts";
import { SystemLibrary } from "../host/system.ts";
import type { Language } from "../languages.ts";
import type { ModuleFinder } from "../module-finder.ts";
import { formatFloat, parseFloatText } from "../values/float-text.ts";
import { decodeLossy, writeText } from "../values/text.ts";
import { kindOf, payloadOf, type Value } from "./bits.ts";
import { type EntryPoints, entryPointsOf } from "./entry-points.ts";
import { Errors } from "./errors.ts";
import { ManagedHeap } from "./heap.ts";
import { HostCall } from "./host-calls.ts";
import { HostObjects } from "./host-objects.ts";
import type { DynamicLanguage } from "./language.ts";
import { damagedHeap } from "./objects.ts";
import { Proxies } from "./proxies.ts";
import { Realm } from "./realm.ts";
import { newJobState } from "./suspending.ts";
import { Units } from "./units.ts";

/** Host functions nested this deep are far from the end of the native stack, and pay nothing for a check. */
const UNCHECKED_HOST_CALLS = 16;
/** 48 KiB, which a collection and V8's compile of a function both fit in. */
const HEADROOM_WORDS = 6 * 1024;

let headroom: undefined[] | undefined;

/** Overflows the native stack here if it is nearly full, and not halfway through a change to the heap. */
function checkHeadroom(): void {
  headroom ??= Array.from({ length: HEADROOM_WORDS });
  Reflect.apply(Function.prototype, undefined, headroom);
}

export class Managed {
  readonly context: Context;
  readonly heap: ManagedHeap;
  readonly units: Units;
  readonly hostObjects: HostObjects;
  readonly finder: ModuleFinder;
  readonly proxies = new Proxies();
  readonly #system: SystemLibrary;
  /** Grammars that ask for the same support share one. */
  readonly #realms = new Map<DynamicLanguage, Realm>();
  /** Every image has the runtime's own entry points, so the first one serves. */
  #call: EntryPoints | undefined;
  #errors: Errors | undefined;
  #hostCallDepth = 0;

  constructor(context: Context, finder: ModuleFinder) {
    const { engine, environment } = context;
    this.context = context;
    this.finder = finder;
    this.heap = new ManagedHeap(engine.memory, (name, a, b, c) => (this.#call as EntryPoints)(name, a, b, c));
    this.units = new Units(engine);
    this.hostObjects = new HostObjects(this.heap);
    this.#system = new SystemLibrary(engine, environment, () => undefined, true);

    context.linker.onChange((name) => {
      for (const realm of this.#realms.values()) realm.symbolChanged(name);
    });
  }

  get realms(): Iterable<Realm> {
    return this.#realms.values();
  }

  /** Starting a language is no part of any guest's work, so it is not counted against the limits. */
  realm(language: Language, dynamic: DynamicLanguage): Realm {
    const known = this.#realms.get(dynamic);
    if (known) return known;

    const realm = new Realm(this, language, dynamic);
    this.context.engine.outsideLimits(() => {
      if (this.#call === undefined) {
        this.#call = entryPointsOf(this.context.engine, realm.image);
        this.#errors = new Errors(realm);
        this.context.engine.bridgeErrors(this.#errors);
        this.heap.start(this.context.heapOptions);
        this.context.engine.memory.collect = () => this.heap.collect();
        this.context.jobs.newState = () => newJobState(this.heap, this.#call as EntryPoints);
      }
      this.heap.scope(() => realm.support.start());
      realm.types.update();
    });
    this.#realms.set(dynamic, realm);
    return realm;
  }

  /** A language that knows the object's members: the one that it came out of, unless that has no such objects. */
  homeOf(object: Value, holder: Realm): Realm {
    const { read } = this.heap;
    const kind = kindOf(object);
    const hasMetaclass =
      kind === Kind.record && read.word(read.word(payloadOf(object) + Layout.Record.class) + Layout.Class.meta) !== 0;
    if (kind !== Kind.table && kind !== Kind.class && !hasMetaclass) return holder;

    const isHome = ({ dynamic }: Realm): boolean => (dynamic.collections === "tables") === (kind === Kind.table);
    return [holder, ...this.#realms.values()].find(isHome) ?? holder;
  }

  isWithin(realm: Realm): boolean {
    return this.#errors?.realm === realm;
  }

  /** Runs `body` with errors worded by that language. */
  within<Result>(realm: Realm, body: () => Result): Result {
    const errors = this.#errors;
    if (errors === undefined || errors.realm === realm) return body();

    const outer = errors.realm;
    errors.realm = realm;
    try {
      return body();
    } finally {
      errors.realm = outer;
    }
  }

  /** The function behind an image's extern. `ofLanguage` is the library "language". */
  link(symbol: string, ofLanguage: Readonly<Record<string, Service>>): Callable {
    const { engine } = this.context;
    const library = symbol.slice(0, symbol.indexOf("."));
    const name = symbol.slice(library.length + 1);
    if (library === "system") return this.#system.link(name);
    if (library === "engine") return engine.service(name) ?? missing(symbol);

    const { signature, run, isPure } = own(library === "host" ? this.#services() : ofLanguage, name) ?? missing(symbol);
    const scoped = (...args: never[]): unknown => this.heap.scope(() => run(...args));
    return engine.hostFunction(signature, (library === "host" ? run : scoped) as RawFunction, { isPure });
  }

  #services(): Record<string, Service> {
    const { memory } = this.context.engine;

    return {
      outOfMemory: define([], [], () => {
        throw memory.exhausted();
      }),
      releaseUnit: define(["i32"], [], (id: number) => this.units.release(id)),
      releaseObject: define(["i32"], [], (id: number) => this.heap.releaseHosted(id)),
      callFunction: define(["i32", "i32"], ["i32"], (id: number, count: number) => {
        const target = this.heap.hosted.get(id)?.target;
        if (!(target instanceof HostCall)) throw damagedHeap();
        this.context.environment.flushOutput();
        if (this.#hostCallDepth >= UNCHECKED_HOST_CALLS) checkHeadroom();

        this.#hostCallDepth++;
        try {
          return target.run(count >>> 0);
        } finally {
          this.#hostCallDepth--;
        }
      }),
      formatFloat: define(["f64", "i32", "i32", "i32"], ["i32"], (...[number, style, precision, out]: number[]) => {
        const text = formatFloat(number, String.fromCharCode(style), precision);
        return writeText(text, memory.range(out, text.length), 0, text.length);
      }),
      parseFloat: define(["i32", "i32"], ["f64"], (address: number, length: number) =>
        parseFloatText(decodeLossy(memory.range(address, length))),
      ),
    };
  }
}

function missing(symbol: string): never {
  throw new LinkError(symbol, `the host has no '${symbol}'`);
}
