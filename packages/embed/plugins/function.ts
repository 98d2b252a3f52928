/** An export of a plugin, as the host calls it. */
import { ConversionError, LinkError, ZyntaxError } from "../../diagnostics/index.ts";
import type { Context } from "../context.ts";
import { hostError } from "../engine/index.ts";
import type { LoadedFunction, LoadedModule, PlainFunction } from "../modules.ts";
import type { NativeSignature } from "../values/signature.ts";
import type { ZyntaxValue } from "../values/zyntax-value.ts";
import type { PluginSymbol } from "./symbol.ts";
import { elementOf, isBuffer, lowered, type PluginType, printSignature } from "./types.ts";

export class PluginFunction implements LoadedFunction {
  readonly name: string;
  readonly module: LoadedModule;
  readonly code = undefined;
  readonly type = null;
  readonly #context: Context;
  readonly #symbol: PluginSymbol;

  constructor(context: Context, name: string, symbol: PluginSymbol) {
    this.name = name;
    this.#context = context;
    this.#symbol = symbol;
    this.module = {
      name: symbol.path,
      functionNames: [name],
      publicNames: [name],
      variableNames: [],
      function: (path) => (path === name ? this : undefined),
      variable: () => undefined,
      unload: () => {},
    };
  }

  get exported(): never {
    throw new LinkError(this.name, `'${this.name}' comes from a plugin, so guests can name it without an export`);
  }

  call(args: readonly unknown[]): unknown {
    if (this.#context.isDisposed) throw new ZyntaxError("the runtime has been disposed");

    try {
      return this.#symbol.callback(...args);
    } catch (error) {
      throw error instanceof ZyntaxError ? error : hostError(error);
    } finally {
      this.#context.settle();
    }
  }

  callRaw(args: readonly unknown[]): ZyntaxValue {
    return tagged(this.#symbol.ownSignature.result, this.call(args));
  }

  callAs(signature: NativeSignature, args: readonly unknown[]): unknown {
    const own = this.#symbol.ownSignature;
    const plain = lowered(own);
    const given = [signature.result, ...signature.params];
    const [stated, actual] = [own, plain].map(({ result, params }) => [result, ...params]);

    const fits = given.every((type, index) => ["any", stated[index], actual[index]].includes(type));
    if (fits && given.length === stated.length) return this.call(args);
    throw new ConversionError(`the signature of ${this.name}`, printSignature(own), String(signature));
  }

  bind(): PlainFunction {
    return (...args) => this.call(args);
  }
}

function tagged(type: PluginType | "void", value: unknown): ZyntaxValue {
  if (type === "void") return { kind: "void" };
  if (typeof value === "boolean") return { kind: "bool", value };
  if (typeof value === "string") return { kind: "string", value };
  if (value instanceof Uint8Array) return { kind: "bytes", value };
  if (isBuffer(type))
    return { kind: "array", value: (value as unknown[]).map((each) => tagged(elementOf(type), each)) };
  return type[0] === "f" ? { kind: "float", value: value as number } : { kind: "int", value: BigInt(value as number) };
}
