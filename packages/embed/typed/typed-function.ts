import { ConversionError, type Frame, RuntimeError } from "../../diagnostics/index.ts";
import type { FunctionInstance, FunctionType } from "../../typed-ast/index.ts";
import type { Calling } from "../async/guest-functions.ts";
import type { Work } from "../async/work.ts";
import type { GuestFunction } from "../engine/index.ts";
import type { LoadedFunction, LoadedModule, PlainFunction } from "../modules.ts";
import type { NativeSignature } from "../values/signature.ts";
import type { ZyntaxValue } from "../values/zyntax-value.ts";
import type { Boundary } from "./boundary.ts";
import { fitsSignature, nativeSignatureOf } from "./compatibility.ts";
import { bindCalling, bindGuestCall, type GuestCall } from "./guest-calls.ts";
import { asDeclared } from "./host-calls.ts";
import { tagValue } from "./tagging.ts";

export class TypedFunction implements LoadedFunction {
  readonly module: LoadedModule;
  readonly name: string;
  readonly code: GuestFunction;
  readonly type: FunctionType;
  /** Whether an export, an importer or a function from `getFunction` has come to depend on its type. */
  hasCallers = false;
  /** As the latest reload has declared it. */
  instance: FunctionInstance;
  readonly #boundary: Boundary;
  #plain: PlainFunction | undefined;
  #calling: Calling | undefined;
  /** The last signature that a caller stated, which is checked only once. */
  #declared: { signature: NativeSignature; call: PlainFunction } | undefined;

  constructor(module: LoadedModule, boundary: Boundary, name: string, instance: FunctionInstance, code: GuestFunction) {
    this.module = module;
    this.name = name;
    this.code = code;
    this.type = instance.type;
    this.instance = instance;
    this.#boundary = boundary;
  }

  get exported(): GuestFunction {
    this.noteCaller();
    return this.code;
  }

  noteCaller(): void {
    this.hasCallers = true;
  }

  call(args: readonly unknown[]): unknown {
    this.#checkCount(args);
    this.#plain ??= this.#bindAs(this.type);
    return this.#plain(...args);
  }

  calling(args: readonly unknown[]): Work<unknown> {
    this.#checkCount(args);
    this.#calling ??= bindCalling(this.#callAs(this.type), this.code);
    return this.#calling(args);
  }

  callRaw(args: readonly unknown[]): ZyntaxValue {
    return tagValue(this.type.result, this.call(args));
  }

  callAs(signature: NativeSignature, args: readonly unknown[]): unknown {
    if (this.#declared?.signature !== signature) {
      if (!fitsSignature(this.type, signature, false)) {
        throw new ConversionError(`the signature of ${this.name}`, `${nativeSignatureOf(this.type)}`, `${signature}`);
      }
      this.#declared = { signature, call: this.#bindAs(asDeclared(this.type, signature)) };
    }

    this.#checkCount(args);
    return this.#declared.call(...args);
  }

  bind(successor: PlainFunction): PlainFunction {
    this.noteCaller();
    return this.#bindAs(this.type, successor);
  }

  #bindAs(type: FunctionType, successor?: PlainFunction): PlainFunction {
    return bindGuestCall(this.#callAs(type, successor));
  }

  #callAs(type: FunctionType, successor: PlainFunction = () => this.#failUnloaded()): GuestCall {
    const boundary = this.#boundary;
    const entry = boundary.context.engine.entry(this.code);
    return { boundary, name: this.name, type, entry, successor, frame: () => this.#frame() };
  }

  #frame(): Frame {
    const { name, source, offset } = this.instance;
    return { function: name, file: source.file, line: source.position(offset).line };
  }

  #checkCount({ length }: readonly unknown[]): void {
    const wanted = this.type.params.length;
    if (length === wanted) return;

    throw new ConversionError(`the call of ${this.name}`, `${wanted} argument${wanted === 1 ? "" : "s"}`, `${length}`);
  }

  #failUnloaded(): never {
    throw new RuntimeError(`'${this.name}' has been unloaded`);
  }
}
