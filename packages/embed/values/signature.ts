import { reject } from "./describe.ts";

export const NativeType = {
  I32: "i32",
  I64: "i64",
  F32: "f32",
  F64: "f64",
  Bool: "bool",
  Void: "void",
  Ptr: "ptr",
  String: "string",
  Any: "any",
} as const;

export type NativeType = (typeof NativeType)[keyof typeof NativeType];

function nativeType(name: unknown, place: string, isResult: boolean): NativeType {
  const allowed = Object.values(NativeType).filter((type) => isResult || type !== "void");
  return allowed.find((type) => type === name) ?? reject(place, `one of ${allowed.join(", ")}`, name);
}

/** The types of a function, as the host states them. */
export class NativeSignature {
  readonly params: readonly NativeType[];
  readonly result: NativeType;

  constructor(params: readonly NativeType[], result: NativeType) {
    if (!Array.isArray(params)) reject("the parameters of a signature", "an array", params);

    this.params = params.map((param, index) => nativeType(param, `parameter ${index + 1} of a signature`, false));
    this.result = nativeType(result, "the result of a signature", true);
  }

  static parse(text: string): NativeSignature {
    const parts = typeof text === "string" && /^\(([^()]*)\)\s*->\s*(\w+)$/.exec(text.trim());
    if (!parts) reject("a signature", 'the form "(i32, i32) -> i32"', text);

    const params = parts[1].trim() === "" ? [] : parts[1].split(",").map((param) => param.trim());
    return new NativeSignature(params as NativeType[], parts[2] as NativeType);
  }

  toString(): string {
    return `(${this.params.join(", ")}) -> ${this.result}`;
  }
}

export function toSignature(signature: NativeSignature | string): NativeSignature {
  return signature instanceof NativeSignature ? signature : NativeSignature.parse(signature);
}
