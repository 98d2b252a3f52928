/**
 * Removes the objects that are only filled in. Loads from a new object take what was stored, and guards fall back to a
 * state from before it, so a temporary that does not outlive the next effect is often left with no other use.
 */
import { incomingEdges } from "../analysis/cfg.ts";
import { isRemovable } from "../effects.ts";
import type { HirFunction, Instruction, Value } from "../ir.ts";
import { tidy } from "../ssa/tidy.ts";
import type { Path } from "./path.ts";
import { isInSizeClass } from "./places.ts";

export function removeUnusedObjects(fn: HirFunction, { graph, pointers: { births }, bumps, reads }: Path): void {
  if (births.size === 0) return;

  /** By value, the others that are needed once it is. */
  const needs: (Value[] | undefined)[] = fn.types.map(() => undefined);
  const link = (value: Value, needed: Value[]): void => {
    needs[value] = (needs[value] ?? []).concat(needed);
  };

  /** The new object that an instruction only allocates or fills in. */
  const objectOf = (instruction: Instruction): Value | undefined => {
    const object =
      instruction.op === "store" ? (bumps.get(instruction) ?? instruction.args[0]) : instruction.results[0];
    return instruction.op !== "load" && births.has(object) ? object : undefined;
  };

  /** Whether it compares a cursor with its limit. */
  const isTestForRoom = (condition: Value): boolean => {
    const args = graph.definition(condition)?.args ?? [];
    return args.length === 2 && args.some((arg) => births.has(arg)) && args.every(isOfSizeClass);
  };
  const isOfSizeClass = (value: Value): boolean => {
    const load = graph.definition(value);
    return load !== undefined && isInSizeClass(reads.get(load));
  };

  const pending: Value[] = [];
  const incoming = incomingEdges(fn);
  for (const { id, params, instructions, terminator } of fn.blocks) {
    for (const [at, param] of params.entries()) {
      const args = incoming[id].map((edge) => edge.args[at]);
      link(param, args);
      if (births.has(param)) for (const arg of args) link(arg, [param]);
    }
    for (const instruction of instructions) {
      const owner = objectOf(instruction) ?? (isRemovable(instruction) ? instruction.results[0] : undefined);
      if (owner === undefined) pending.push(...instruction.args);
      else link(owner, instruction.args);
    }
    if (terminator.op !== "branch" || !isTestForRoom(terminator.args[0])) pending.push(...terminator.args);
  }

  const isNeeded = new Uint8Array(fn.types.length);
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (isNeeded[value]) continue;
    isNeeded[value] = 1;
    for (const needed of needs[value] ?? []) pending.push(needed);
  }
  if ([...births.keys()].every((object) => isNeeded[object])) return;

  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((instruction): Instruction[] => {
      const object = objectOf(instruction);
      if (object === undefined || isNeeded[object]) return [instruction];
      return instruction.op === "store" ? [] : [{ op: "const", args: [], results: [object], value: 0 }];
    });
  }
  tidy(fn);
}
