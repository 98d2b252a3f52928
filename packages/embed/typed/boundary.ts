import { abiOf, type Part } from "../../hir/index.ts";
import { type FunctionType, nextId, sizeOf, type Type, VOID } from "../../typed-ast/index.ts";
import type { Context } from "../context.ts";
import type { GuestMemory } from "../engine/index.ts";
import { addressScalar, isDeclaredAddress } from "./addresses.ts";
import { isAddress, isText } from "./compatibility.ts";
import { FunctionPointers } from "./function-pointers.ts";
import {
  BOOL_SCALAR,
  type ErrorNames,
  enumScalar,
  errorScalar,
  floatScalar,
  integerScalar,
  optionalScalar,
  type Scalar,
} from "./scalars.ts";

export interface StoredScalar extends Scalar {
  readonly part: Part;
}

/** Where the values of one typed module cross to the host and back. */
export class Boundary {
  readonly context: Context;
  readonly memory: GuestMemory;
  readonly errors: ErrorNames;
  isOpen = true;
  readonly #scalars = new WeakMap<Type, StoredScalar | null>();
  readonly #pointers = new FunctionPointers(this);

  constructor(context: Context, errors: ErrorNames) {
    this.context = context;
    this.memory = context.engine.memory;
    this.errors = errors;
  }

  /** Null for a type that is not one. */
  scalarOf(type: Type): StoredScalar | null {
    let stored = this.#scalars.get(type);
    if (stored === undefined) {
      const scalar = this.#makeScalar(type);
      stored = scalar && { toRaw: scalar.toRaw, fromRaw: scalar.fromRaw, part: partOf(type) };
      this.#scalars.set(type, stored);
    }
    return stored;
  }

  release(): void {
    this.#pointers.release();
  }

  #makeScalar(type: Type): Scalar | null {
    const size = sizeOf(type);
    if (size === 0 || size > 8) return null;

    switch (type.kind) {
      case "bool":
        return BOOL_SCALAR;
      case "int":
        return integerScalar(type);
      case "float":
        return floatScalar(type);
      case "enum":
        return enumScalar(type);
      case "error_set":
        return errorScalar(type, this.errors);
      case "optional": {
        const address = isAddress(type) && size === 4 ? this.scalarOf(type.inner) : null;
        return address && optionalScalar(address);
      }
      case "pointer":
        if (type.pointee.kind === "function") return this.#pointers.scalarFor(type.pointee);
        if (isDeclaredAddress(type)) return addressScalar(this.context, type);
        if (type.size === "slice" || isText(type)) return null;
        // What a constant pointer leads to may be given as a value, which needs memory.
        return type.isConst && type.pointee.kind !== "opaque" ? null : addressScalar(this.context, type);
      default:
        return null;
    }
  }
}

function partOf(type: Type): Part {
  const taking: FunctionType = { kind: "function", id: nextId(), params: [type], result: VOID, isGeneric: false };
  return (abiOf(taking).params[0].parts as Part[])[0];
}
