/** An export of a plugin, as guests link to it. */
import { LinkError } from "../../diagnostics/index.ts";
import { type BuiltinType, type FunctionType, type Type, typeName, VOID } from "../../typed-ast/index.ts";
import type { HostSymbol } from "../linker.ts";
import type { PlainFunction } from "../modules.ts";
import { isAddress } from "../typed/compatibility.ts";
import { ELEMENT_ARRAYS, type ElementType } from "../values/pointers.ts";
import { ZyntaxArray, ZyntaxString } from "../values/resident.ts";
import { NativeSignature } from "../values/signature.ts";
import { bindExport } from "./calls.ts";
import type { PluginInstance } from "./instance.ts";
import type { PluginExport } from "./read.ts";
import {
  bufferOf,
  elementOf,
  isBuffer,
  lowered,
  type PluginSignature,
  type PluginType,
  pluginTypeOf,
  printSignature,
  signatureOf,
  sourceTypeOf,
} from "./types.ts";

export class PluginSymbol implements HostSymbol {
  readonly signature = undefined;
  #plugin: PluginInstance;
  readonly #export: PluginExport;
  /** By the signature that it is called with. */
  readonly #bound = new Map<string, { signature: PluginSignature; call: PlainFunction }>();
  #own: { call: PlainFunction } | undefined;

  constructor(plugin: PluginInstance, exported: PluginExport) {
    this.#plugin = plugin;
    this.#export = exported;
  }

  get path(): string {
    return this.#plugin.path;
  }

  get ownSignature(): PluginSignature {
    return this.#export.signature;
  }

  get builtinType(): BuiltinType {
    const { params, result } = this.#export.signature;
    const resultType = (type: PluginType) =>
      isBuffer(type) ? { sliceOf: sourceTypeOf(elementOf(type)) } : sourceTypeOf(type);
    return {
      params: params.map((type) => (isBuffer(type) ? null : sourceTypeOf(type))),
      result: result === "void" ? VOID : resultType(result),
    };
  }

  /** For a caller without a declaration. Where the plugin states no types, an `i32` takes its meaning from the value. */
  callback: PlainFunction = (...args) => {
    const { signature, isStated } = this.#export;
    if (isStated || args.every((arg) => typeof arg === "number")) {
      this.#own ??= this.#bind(signature);
      return this.#own.call(...args);
    }

    const params = signature.params.map((type, index) => (type === "i32" ? typeOfValue(args[index]) : type));
    return this.#bind({ params, result: signature.result }).call(...args);
  };

  declaredAs(type: FunctionType): HostSymbol {
    const { name, signature, isStated } = this.#export;
    const refuse = (reason: string) => new LinkError(name, `'${name}' is declared as ${typeName(type)}, ${reason}`);

    const takesAddresses = this.#plugin.memory?.isShared && !isStated;
    const convert = (each: Type) => (takesAddresses && isAddress(each) ? "u32" : pluginTypeOf(each));
    const declared = signatureOf(type, convert);
    if ("kind" in declared) throw refuse(`but ${typeName(declared)} cannot cross into or out of ${this.path}`);

    const layout = (each: PluginSignature) => printSignature(each).replaceAll("bytes", "string");
    if (layout(isStated ? declared : lowered(declared)) !== layout(signature)) {
      throw refuse(`and ${this.path} has it as ${printSignature(signature)}`);
    }

    const bound = this.#bind(declared);
    const native = (each: Type) => (isAddress(each) ? "ptr" : "any");
    return {
      callback: (...args: unknown[]) => bound.call(...args),
      signature: takesAddresses ? new NativeSignature(type.params.map(native), native(type.result)) : undefined,
    };
  }

  /** Sends its callers to a newer plugin, if that takes the same calls. */
  moveTo(plugin: PluginInstance, { signature, isStated }: PluginExport): boolean {
    const isSame =
      printSignature(signature) === printSignature(this.#export.signature) && isStated === this.#export.isStated;
    if (!isSame || plugin.memory?.isShared !== this.#plugin.memory?.isShared) return false;

    this.#plugin = plugin;
    for (const bound of this.#bound.values()) bound.call = bindExport(plugin, this.#export.name, bound.signature);
    return true;
  }

  #bind(signature: PluginSignature): { call: PlainFunction } {
    const { name } = this.#export;
    if (!this.#plugin.memory && [...signature.params, signature.result].some(isBuffer)) {
      throw new LinkError(name, `'${name}' cannot take or give a string or an array: ${this.path} exports no memory`);
    }

    const key = printSignature(signature);
    const bound = this.#bound.get(key) ?? { signature, call: bindExport(this.#plugin, name, signature) };
    this.#bound.set(key, bound);
    return bound;
  }
}

function typeOfValue(value: unknown): PluginType {
  if (typeof value === "string" || value instanceof ZyntaxString) return "string";
  if (value instanceof ZyntaxArray) return bufferOf(value.type);
  if (typeof value === "boolean") return "bool";

  const element = Object.entries(ELEMENT_ARRAYS).find(([, Kind]) => value instanceof Kind)?.[0];
  return element ? bufferOf(element as ElementType) : "i32";
}
