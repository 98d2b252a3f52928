/** The types that cross into and out of a plugin. docs/plugins.md specifies them. */
import type { ValueType } from "../../hir/index.ts";
import { BOOL, F32, F64, type FunctionType, intType, isSlice, type Type } from "../../typed-ast/index.ts";
import { ARRAY_HEADER, ELEMENT_ARRAYS, type ElementType, STRING_HEADER } from "../values/pointers.ts";

export type ScalarType = ElementType | "bool";
/** Each is the address of a header and what follows it. */
export type BufferType = "string" | "bytes" | `${Exclude<ElementType, "u8">}[]`;
export type PluginType = ScalarType | BufferType;

export interface PluginSignature {
  readonly params: readonly PluginType[];
  readonly result: PluginType | "void";
}

export function isBuffer(type: PluginType | "void"): type is BufferType {
  return type === "string" || type === "bytes" || type.endsWith("[]");
}

export function elementOf(type: BufferType): ElementType {
  return type.endsWith("[]") ? (type.slice(0, -2) as ElementType) : "u8";
}

export function headerOf(type: BufferType): number {
  return elementOf(type) === "u8" ? STRING_HEADER : ARRAY_HEADER;
}

export function bufferOf(element: ElementType): BufferType {
  return element === "u8" ? "bytes" : `${element}[]`;
}

export function sourceTypeOf(type: ScalarType): Type {
  if (type === "bool") return BOOL;
  if (type[0] === "f") return type === "f32" ? F32 : F64;
  return intType(Number(type.slice(1)), type[0] === "i");
}

function valueTypeOf(type: PluginType): ValueType {
  if (type === "f32" || type === "f64") return type;
  return type === "i64" || type === "u64" ? "i64" : "i32";
}

/** As WebAssembly sees it. */
export function lowered({ params, result }: PluginSignature): PluginSignature {
  const lower = (type: PluginType) => valueTypeOf(type) as PluginType;
  return { params: params.map(lower), result: result === "void" ? result : lower(result) };
}

function isElementType(name: string): name is ElementType {
  return Object.hasOwn(ELEMENT_ARRAYS, name);
}

function numberTypeOf(type: Type): ElementType | undefined {
  if (type.kind !== "int" && type.kind !== "float") return undefined;

  const name = `${type.kind === "float" ? "f" : type.signed ? "i" : "u"}${type.bits}`;
  return isElementType(name) ? name : undefined;
}

/** `undefined` for a type that cannot cross. */
export function pluginTypeOf(type: Type): PluginType | undefined {
  if (type.kind === "bool") return "bool";
  if (!isSlice(type)) return numberTypeOf(type);

  const element = type.sentinel ? undefined : numberTypeOf(type.pointee);
  return element === "u8" && type.isConst ? "string" : element && bufferOf(element);
}

/** The signature, or else the first type that cannot cross. */
export function signatureOf(
  type: Pick<FunctionType, "params" | "result">,
  convert = pluginTypeOf,
): PluginSignature | Type {
  const isVoid = type.result.kind === "void" || type.result.kind === "noreturn";
  const unfit = [...type.params, ...(isVoid ? [] : [type.result])].find((each) => convert(each) === undefined);
  if (unfit) return unfit;

  const params = type.params.map((param) => convert(param) as PluginType);
  return { params, result: isVoid ? "void" : (convert(type.result) as PluginType) };
}

export function printSignature({ params, result }: PluginSignature): string {
  return `(${params.join(", ")}) -> ${result}`;
}

function isPluginType(name: string): name is PluginType {
  if (name.endsWith("[]")) return name !== "u8[]" && isElementType(name.slice(0, -2));
  return isElementType(name) || ["bool", "string", "bytes"].includes(name);
}

export function parseSignature(text: string): PluginSignature | undefined {
  const [, list, result] = /^\(([^()]*)\)\s*->\s*(\S+)$/.exec(text) ?? [];
  if (result === undefined || (result !== "void" && !isPluginType(result))) return undefined;

  const params = list.trim() === "" ? [] : list.split(",").map((param) => param.trim());
  return params.every(isPluginType) ? { params, result } : undefined;
}
