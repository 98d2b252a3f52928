import {
  type ArrayType,
  type BitField,
  type ErrorSetType,
  type ErrorUnionType,
  type Field,
  type FunctionType,
  nextId,
  type OptionalType,
  type PointerSize,
  type PointerType,
  type Sentinel,
  type StructType,
  type Type,
  type VectorType,
} from "../model/types.ts";
import { valueKey } from "../model/values.ts";

export interface PointerTraits {
  size?: PointerSize;
  isConst?: boolean;
  sentinel?: Sentinel;
  alignment?: number | null;
  bitField?: BitField | null;
}

/** Makes the types that are built from other types, each once. */
export class TypeTable {
  readonly #types = new Map<string | number, Type>();

  pointer(pointee: Type, traits: PointerTraits = {}): PointerType {
    const { size = "one", isConst = false, sentinel = null, alignment = null, bitField = null } = traits;
    const isPlain = size === "one" && alignment === null && !bitField;
    const key = isPlain
      ? pointee.id * 2 + Number(isConst)
      : `${size} ${pointee.id} ${isConst} ${alignment} ${sentinelKey(sentinel)} ${bitField?.container.id} ${bitField?.offset}`;
    return (
      this.#get(key) ??
      this.#add(key, {
        kind: "pointer",
        id: nextId(),
        size,
        pointee,
        isConst,
        sentinel: size === "one" ? null : sentinel,
        alignment,
        bitField,
      })
    );
  }

  array(length: number, element: Type, sentinel: Sentinel = null): ArrayType {
    const key = `[${length}]${element.id} ${sentinelKey(sentinel)}`;
    return this.#get(key) ?? this.#add(key, { kind: "array", id: nextId(), length, element, sentinel });
  }

  vector(length: number, element: Type): VectorType {
    const key = `<${length}>${element.id}`;
    return this.#get(key) ?? this.#add(key, { kind: "vector", id: nextId(), length, element });
  }

  /** A vector of `element` if `shape` is a vector, and otherwise `element`. */
  like(shape: Type, element: Type): Type {
    return shape.kind === "vector" ? this.vector(shape.length, element) : element;
  }

  optional(inner: Type): OptionalType {
    const key = -inner.id;
    return this.#get(key) ?? this.#add(key, { kind: "optional", id: nextId(), inner });
  }

  errorSet(names: Iterable<string>): ErrorSetType {
    const set = new Set(names);
    const key = `!${JSON.stringify([...set].sort())}`;
    return (
      this.#get(key) ??
      this.#add(key, { kind: "error_set", id: nextId(), name: null, isInferred: false, errors: () => set })
    );
  }

  errorUnion(errors: ErrorSetType, payload: Type): ErrorUnionType {
    const key = `${errors.id}!${payload.id}`;
    return this.#get(key) ?? this.#add(key, { kind: "error_union", id: nextId(), errors, payload });
  }

  function(params: readonly Type[], result: Type, isGeneric = false): FunctionType {
    const key = `(${params.map((param) => param.id).join()})${result.id} ${isGeneric}`;
    return this.#get(key) ?? this.#add(key, { kind: "function", id: nextId(), params, result, isGeneric });
  }

  /** A struct that has no declaration, and so is known by its fields. */
  record(fields: readonly Field[], isTuple: boolean): StructType {
    const parts = fields.map(({ name, type, isComptime, defaultValue }) => {
      return `${JSON.stringify(name)}${type.id}${isComptime && defaultValue ? `=${valueKey(defaultValue())}` : ""}`;
    });
    const key = `{${parts.join()}}${isTuple}`;
    const name = isTuple ? "tuple" : `struct { ${fields.map((field) => field.name).join(", ")} }`;
    return (
      this.#get(key) ??
      this.#add(key, { kind: "struct", id: nextId(), name, layout: "auto", isTuple, fields: () => fields })
    );
  }

  tuple(types: readonly Type[]): StructType {
    return this.record(
      types.map((type, index) => plainField(String(index), type)),
      true,
    );
  }

  #get<T extends Type>(key: string | number): T | undefined {
    return this.#types.get(key) as T | undefined;
  }

  #add<T extends Type>(key: string | number, type: T): T {
    this.#types.set(key, type);
    return type;
  }
}

export function plainField(name: string, type: Type): Field {
  return { name, type, alignment: null, isComptime: false, defaultValue: null };
}

export function sentinelKey(sentinel: Sentinel): string {
  return sentinel ? valueKey(sentinel.value) : "";
}
