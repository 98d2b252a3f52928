/** When a value of one type is, unchanged, a value of another. */
import { alignmentOf, hasNullAddress } from "../model/layout.ts";
import { ANYERROR, type ErrorSetType, type PointerType, type Type } from "../model/types.ts";
import type { Checker } from "./checker.ts";
import { sentinelKey } from "./type-table.ts";

export function fitsInMemory(c: Checker, from: Type, to: Type): boolean {
  if (from === to) return true;
  if (from.kind === "int" && to.kind === "int") return from.bits === to.bits && from.signed === to.signed;
  if (from.kind === "pointer" && to.kind === "pointer") return pointerFits(c, from, to);
  if (from.kind === "optional" && to.kind === "optional") return fitsInMemory(c, from.inner, to.inner);
  if (from.kind === "error_set" && to.kind === "error_set") return errorsFit(c, from, to);
  if (from.kind === "error_union" && to.kind === "error_union") {
    return fitsInMemory(c, from.payload, to.payload) && errorsFit(c, from.errors, to.errors);
  }
  if (from.kind === "array" && to.kind === "array") {
    const sameEnd = sentinelKey(from.sentinel) === sentinelKey(to.sentinel);
    return from.length === to.length && sameEnd && fitsInMemory(c, from.element, to.element);
  }
  if (from.kind === "function" && to.kind === "function") {
    const sameShape = from.isGeneric === to.isGeneric && from.params.length === to.params.length;
    const takesAll = sameShape && to.params.every((param, index) => fitsInMemory(c, param, from.params[index]));
    return takesAll && fitsInMemory(c, from.result, to.result);
  }
  return false;
}

/** A pointer may gain `const`, lose its sentinel or some alignment, and read pointers as optional ones. */
export function pointerFits(c: Checker, from: PointerType, to: PointerType): boolean {
  if (from.size !== to.size || (from.isConst && !to.isConst)) return false;
  if (from.bitField?.container !== to.bitField?.container || from.bitField?.offset !== to.bitField?.offset)
    return false;
  if (to.sentinel && sentinelKey(from.sentinel) !== sentinelKey(to.sentinel)) return false;
  if (from.alignment !== to.alignment && pointerAlignment(from) < pointerAlignment(to)) return false;

  const { pointee } = from;
  const dropsEnd =
    from.size === "one" && pointee.kind === "array" && to.pointee.kind === "array" && !to.pointee.sentinel;
  const source = dropsEnd ? c.types.array(pointee.length, pointee.element) : pointee;
  const readsAsOptional = to.isConst && to.pointee.kind === "optional" && hasNullAddress(to.pointee.inner);
  if (readsAsOptional && source.kind === "pointer") return fitsInMemory(c, c.types.optional(source), to.pointee);
  return fitsInMemory(c, source, to.pointee) && (to.isConst || fitsInMemory(c, to.pointee, source));
}

export function pointerAlignment(type: PointerType): number {
  return type.alignment ?? alignmentOf(type.pointee);
}

/** The inferred set of the function that is being checked grows to fit. */
export function errorsFit(c: Checker, from: ErrorSetType, to: ErrorSetType): boolean {
  if (from === to || to === ANYERROR) return true;
  const inferred = c.function?.inferredErrors;
  if (inferred === to) {
    inferred.include(from);
    return true;
  }

  const allowed = to.errors();
  if (!allowed) return true;
  const names = from.errors();
  return names !== null && [...names].every((name) => allowed.has(name));
}
