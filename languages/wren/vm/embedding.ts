/** The runtime behind one VM, and its parts. */
import { CompileError, RuntimeError, ZyntaxError } from "../../../packages/diagnostics/index.ts";
import type { DynamicLanguage, Realm } from "../../../packages/embed/dynamic/toolkit.ts";
import { startLanguage, ZyntaxRuntime } from "../../../packages/embed/runtime.ts";
import wren from "../index.ts";
import { heapOptionsOf, type WrenConfiguration } from "./configuration.ts";
import { WrenInterpretResult } from "./constants.ts";
import { Foreign } from "./foreign.ts";
import { Handles, type WrenHandle } from "./handles.ts";
import { report } from "./reports.ts";
import { SlotStack } from "./slot-stack.ts";
import { SlotValues } from "./slot-values.ts";
import { VmSupport } from "./vm-support.ts";
import type { WrenVM } from "./wren-vm.ts";

/** What Wren's own traces call the code outside any function. */
const TOP_LEVEL_NAME = "(script)";

function start(vm: WrenVM, configuration: WrenConfiguration): { runtime: ZyntaxRuntime; support: VmSupport } {
  let support: VmSupport | undefined;
  const plain = wren.dynamic as DynamicLanguage;
  const dynamic: DynamicLanguage = {
    ...plain,
    rules: { ...plain.rules, topLevelName: TOP_LEVEL_NAME },
    createSupport: (realm) => {
      support = new VmSupport(realm, vm, configuration);
      return support;
    },
  };

  const { limits, tier, onWarning, writeFn } = configuration;
  const runtime = new ZyntaxRuntime({
    languages: [{ ...wren, dynamic }],
    heap: heapOptionsOf(configuration),
    stdout: (text) => writeFn?.(vm, text),
    limits,
    tier,
    onWarning,
  });
  startLanguage(runtime, wren.name);
  return { runtime, support: support as VmSupport };
}

export class Embedding {
  readonly runtime: ZyntaxRuntime;
  readonly support: VmSupport;
  readonly realm: Realm;
  readonly slots: SlotStack;
  readonly values: SlotValues;
  readonly handles: Handles;
  readonly foreign: Foreign;
  lastError: CompileError | RuntimeError | undefined;
  readonly #vm: WrenVM;
  readonly #configuration: WrenConfiguration;
  /** How many calls into Wren are under way. */
  #depth = 0;

  constructor(vm: WrenVM, configuration: WrenConfiguration) {
    const { runtime, support } = start(vm, configuration);
    const { realm } = support;
    this.#vm = vm;
    this.#configuration = configuration;
    this.runtime = runtime;
    this.support = support;
    this.realm = realm;
    this.slots = new SlotStack(realm);
    this.values = new SlotValues(realm, this.slots);
    this.handles = new Handles(realm);
    this.foreign = new Foreign(realm, vm, configuration, this.slots);
    Object.assign(support.services, this.foreign.services);
  }

  interpret(module: string, source: string): WrenInterpretResult {
    // A foreign method still needs its slots afterwards.
    if (this.#depth === 0) this.slots.truncate(0);

    return this.#run(() => {
      this.foreign.apart(() => this.realm.invoke(this.support.compileInto(module, source), []));
    });
  }

  call(handle: WrenHandle): WrenInterpretResult {
    const { realm, slots } = this;
    const { key, signature, arity } = this.handles.method(handle);
    if (slots.count <= arity) {
      throw new ZyntaxError(`a call of '${signature}' needs ${arity + 1} slots, and the count is ${slots.count}`);
    }

    const args = Array.from({ length: arity }, (_, index) => slots.get(index + 1));
    return this.#run(() => {
      try {
        const method = realm.call("bindSignature", slots.get(0), key);
        const result = this.foreign.apart(() => realm.invoke(method, args));
        slots.set(0, result);
        slots.truncate(1);
      } catch (error) {
        slots.truncate(0);
        throw error;
      }
    });
  }

  collectGarbage(): void {
    this.#busy(() => this.runtime.collectGarbage());
  }

  /** The finalisers come first, since they may release handles. */
  prepareToFree(): void {
    if (this.#depth > 0) throw new ZyntaxError("the VM cannot be freed from one of its own callbacks");
    this.#busy(() => this.foreign.finalizeAll());
  }

  free(): void {
    const { count } = this.handles;
    this.runtime.dispose();
    if (count > 0)
      this.#configuration.onWarning?.(`the Wren VM was freed before all its handles were released: ${count} left`);
  }

  #run(body: () => void): WrenInterpretResult {
    return this.#busy(() => {
      try {
        this.realm.convert.enter(body);
        this.lastError = undefined;
        return WrenInterpretResult.Success;
      } catch (error) {
        if (!(error instanceof CompileError || error instanceof RuntimeError)) throw error;

        this.lastError = error;
        this.foreign.apart(() => report(this.#vm, this.#configuration, error));
        return error instanceof CompileError ? WrenInterpretResult.CompileError : WrenInterpretResult.RuntimeError;
      }
    });
  }

  #busy<Result>(body: () => Result): Result {
    this.#depth++;
    try {
      const result = body();
      this.foreign.runDueFinalizers();
      return result;
    } finally {
      this.#depth--;
    }
  }
}
