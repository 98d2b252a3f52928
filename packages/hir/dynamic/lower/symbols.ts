/** What a chunk's functions and data are called. Each symbol has a "#", so none can be taken for an image's. */
import type { ResolvedFunction, ResolvedProgram } from "../../../typed-ast/index.ts";

export const ANCHOR = "#anchor";

/** The name that traces show. */
export function nameOf({ rules }: ResolvedProgram, { node }: ResolvedFunction): string {
  return node.kind === "Program" ? (rules.topLevelName ?? "(top level)") : (node.name ?? "(anonymous)");
}

export function symbolOf(program: ResolvedProgram, fn: ResolvedFunction): string {
  return `${nameOf(program, fn)}#${fn.index}`;
}

export function prototypeSymbol(symbol: string): string {
  return `${symbol}.prototype`;
}

export function linkageSymbol(symbol: string): string {
  return `${symbol}.linkage`;
}
