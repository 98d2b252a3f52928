/** Foreign methods and classes from the host's side. native/foreign.zig has the externs. */
import { RuntimeError, ZyntaxError } from "../../../packages/diagnostics/index.ts";
import {
  kindOf,
  payloadOf,
  type Realm,
  reject,
  type Service,
  type Value,
  valueService,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { ABSENT, Kind, Layout, NIL } from "../../../packages/hir/index.ts";
import type { WrenConfiguration, WrenForeignMethodFn } from "./configuration.ts";
import type { SlotStack } from "./slot-stack.ts";
import type { WrenVM } from "./wren-vm.ts";

const STATIC_PREFIX = "static ";

type Finalizer = (data: unknown) => void;

/** A foreign method, or the allocator of a class. */
interface Binding {
  readonly name: string;
  readonly run: WrenForeignMethodFn;
  readonly finalize?: Finalizer;
}

class ForeignData {
  readonly data: unknown;
  readonly binding: Binding | undefined;

  constructor(data: unknown, binding: Binding | undefined) {
    this.data = data;
    this.binding = binding;
  }
}

/** Undefined unless the value is an instance of a foreign class. */
export function foreignDataOf({ heap }: Realm, value: Value): ForeignData | undefined {
  if (kindOf(value) !== Kind.record) return undefined;

  const address = payloadOf(value);
  const fieldCount = heap.read.word(address) >>> (8 * Layout.Header.count);
  const field = fieldCount === 1 ? heap.read.valueAt(address + Layout.Record.fields) : NIL;
  const target = kindOf(field) === Kind.host ? heap.hosted.get(heap.read.hostId(field))?.target : undefined;
  return target instanceof ForeignData ? target : undefined;
}

export class Foreign {
  readonly services: Readonly<Record<string, Service>>;
  readonly #realm: Realm;
  readonly #vm: WrenVM;
  readonly #configuration: WrenConfiguration;
  readonly #slots: SlotStack;
  /** Instances with a finaliser. It cannot run during the collection that finds one dead, so that makes it due. */
  readonly #living = new Set<ForeignData>();
  readonly #due: ForeignData[] = [];
  /** What the innermost foreign method has aborted its fiber with, or nil. Undefined outside one. */
  #failure: Value | undefined;

  constructor(realm: Realm, vm: WrenVM, configuration: WrenConfiguration, slots: SlotStack) {
    this.#realm = realm;
    this.#vm = vm;
    this.#configuration = configuration;
    this.#slots = slots;

    const text = (string: Value): string => realm.heap.read.text(string);
    this.services = {
      bindForeignMethod: valueService((module, className, declaration) =>
        this.#bindMethod(text(module), text(className), text(declaration)),
      ),
      bindForeignClass: valueService((module, className) => this.#bindClass(text(module), text(className))),
      callForeign: valueService((binding, receiver, count) => this.#call(binding, receiver, Number(count))),
    };
  }

  /** Undefined if the value is no foreign class. */
  newInstance(foreignClass: Value, data: unknown): Value | undefined {
    const { heap, call } = this.#realm;
    const binding = call("bindingOfClass", foreignClass);
    if (binding === ABSENT) return undefined;

    const target = new ForeignData(data, binding === NIL ? undefined : this.#bindingOf(binding));
    if (!target.binding?.finalize) return call("newForeign", foreignClass, heap.hostObject({ target }));

    const released = (): void => {
      this.#living.delete(target);
      this.#due.push(target);
    };
    this.#living.add(target);
    return call("newForeign", foreignClass, heap.hostObject({ target, released }));
  }

  abort(failure: Value): void {
    if (this.#failure === undefined) throw new ZyntaxError("only a foreign method can abort a fiber");
    this.#failure = this.#realm.heap.hold(failure);
  }

  /** Runs `body` as no part of any foreign method that is under way. */
  apart<Result>(body: () => Result): Result {
    const outer = this.#failure;
    this.#failure = undefined;
    try {
      return this.#slots.within([], body);
    } finally {
      this.#failure = outer;
    }
  }

  /** A finaliser has no caller that could deal with its exception, so that is a warning. */
  runDueFinalizers(): void {
    if (this.#due.length === 0) return;

    for (const { binding, data } of this.#due.splice(0)) {
      try {
        this.apart(() => binding?.finalize?.(data));
      } catch (error) {
        const reason = error instanceof Error ? `: ${error.message}` : "";
        this.#configuration.onWarning?.(`the finaliser of ${binding?.name} threw${reason}`);
      }
    }
  }

  finalizeAll(): void {
    for (const instance of this.#living) this.#due.push(instance);
    this.#living.clear();
    this.runDueFinalizers();
  }

  #bindMethod(module: string, className: string, declaration: string): Value {
    const isStatic = declaration.startsWith(STATIC_PREFIX);
    const signature = isStatic ? declaration.slice(STATIC_PREFIX.length) : declaration;
    const run = this.#configuration.bindForeignMethodFn?.(this.#vm, module, className, isStatic, signature);
    if (run === undefined || run === null) return NIL;

    const name = `${className}.${signature}`;
    if (typeof run !== "function") reject(`the foreign method ${name}`, "a function", run);
    return this.#bound({ name, run });
  }

  #bindClass(module: string, name: string): Value {
    const methods = this.#configuration.bindForeignClassFn?.(this.#vm, module, name);
    if (methods === undefined || methods === null) return NIL;

    const { allocate, finalize } = methods;
    if (typeof allocate !== "function") reject(`the allocator of ${name}`, "a function", allocate);
    if (finalize && typeof finalize !== "function") reject(`the finaliser of ${name}`, "a function", finalize);
    return this.#bound({ name, run: allocate.bind(methods), finalize: finalize?.bind(methods) });
  }

  #bound(binding: Binding): Value {
    return this.#realm.heap.hostObject({ target: binding });
  }

  #bindingOf(object: Value): Binding {
    const { heap } = this.#realm;
    return heap.hosted.get(heap.read.hostId(object))?.target as Binding;
  }

  #call(binding: Value, receiver: Value, count: number): Value {
    const { heap } = this.#realm;
    const { name, run } = this.#bindingOf(binding);
    const outer = this.#failure;
    this.#failure = NIL;

    try {
      return this.#slots.within([receiver, ...heap.read.valuesAt(heap.read.transfer, count)], () => {
        this.runDueFinalizers();
        if ((run(this.#vm) as unknown) instanceof Promise) {
          throw new RuntimeError(`${name} returned a promise: suspend the fiber instead, and resume it with a call`);
        }
        return this.#outcome();
      });
    } finally {
      this.#failure = outer;
    }
  }

  #outcome(): Value {
    if (this.#failure === undefined || this.#failure === NIL) return this.#slots.count > 0 ? this.#slots.get(0) : NIL;

    this.#realm.heap.pass([this.#failure]);
    return ABSENT;
  }
}
