import { ConversionError, RuntimeError } from "../../diagnostics/index.ts";
import { Kind } from "../../hir/index.ts";
import type { FunctionType } from "../../typed-ast/index.ts";
import type { Resumable } from "../async/coroutine.ts";
import type { Work } from "../async/work.ts";
import type { Callable, GuestFunction } from "../engine/index.ts";
import type { Link } from "../linker.ts";
import type { LoadedFunction, PlainFunction } from "../modules.ts";
import type { NativeSignature } from "../values/signature.ts";
import type { ZyntaxValue } from "../values/zyntax-value.ts";
import { adaptDynamicCallee } from "./adapters.ts";
import { kindOf, type Split, split, type Value } from "./bits.ts";
import { checkDeclared } from "./declared-types.ts";
import type { DynamicModule } from "./dynamic-module.ts";
import { callingValue, startFiber } from "./suspending.ts";
import { tagResult } from "./tagging.ts";
import { GuestCopy } from "./to-guest.ts";

export class DynamicFunction implements LoadedFunction {
  readonly module: DynamicModule;
  readonly name: string;
  readonly type = null;
  /** Its module keeps it alive. */
  readonly value: Value;
  readonly #split: Split;

  constructor(module: DynamicModule, name: string, value: Value) {
    this.module = module;
    this.name = name;
    this.value = value;
    this.#split = split(value);
  }

  get code(): GuestFunction | undefined {
    const { heap, managed } = this.module.realm;
    const fn = this.module.functions(this.name.split(".", 1)).get(this.name);
    if (fn === undefined || kindOf(fn) !== Kind.function) return undefined;
    return managed.units.functionAt(heap.read.code(fn))?.code();
  }

  get exported(): Callable {
    return this.code ?? this.module.realm.image.callable("host.invoke");
  }

  call(args: readonly unknown[]): unknown {
    this.#expectLoaded();
    return this.module.realm.convert.call(this.#split, args, this.name);
  }

  calling(args: readonly unknown[]): Work<unknown> {
    return callingValue(this.module.realm, () => this.#callee(), args, this.name);
  }

  start(args: readonly unknown[]): Resumable {
    return startFiber(this.module.realm, this.#callee(), args, this.name);
  }

  callRaw(args: readonly unknown[]): ZyntaxValue {
    const { realm } = this.module;
    const { convert } = realm;
    return convert.enter(() => tagResult(realm, realm.invoke(this.#callee(), convert.arguments(args, this.name))));
  }

  callAs({ params, result }: NativeSignature, args: readonly unknown[]): unknown {
    const { name } = this;
    if (args.length !== params.length) {
      throw new ConversionError(`the call of ${name}`, `${params.length} arguments`, `${args.length}`);
    }

    const { realm } = this.module;
    return realm.convert.enter(() => {
      const copy = new GuestCopy(realm);
      const values = params.map((type, index) => {
        const place = `argument ${index + 1} of ${name}`;
        return copy.declared(type, checkDeclared(type, args[index], place), place);
      });

      const value = realm.convert.result(realm.invoke(this.#callee(), values), name);
      return result === "void" ? undefined : checkDeclared(result, value, `the result of ${name}`);
    });
  }

  bind(successor: PlainFunction): PlainFunction {
    const { module, name } = this;
    const { convert } = module.realm;
    const callee = this.#split;
    return (...args) => (module.isLoaded ? convert.call(callee, args, name) : successor(...args));
  }

  adaptTo(type: FunctionType): Link | undefined {
    const { realm } = this.module;
    return realm.heap.scope(() => adaptDynamicCallee(realm, this.name, this.value, type));
  }

  #expectLoaded(): void {
    if (!this.module.isLoaded) throw new RuntimeError(`'${this.name}' has been unloaded`);
  }

  #callee(): Value {
    this.#expectLoaded();
    return this.value;
  }
}
