import type { Target } from "../target.ts";
import { zpegTarget, zynTarget } from "./grammars.ts";
import { pluginTarget } from "./plugins.ts";
import { luaProgramTarget, wrenProgramTarget, zigProgramTarget } from "./programs.ts";
import { sourceTarget } from "./sources.ts";

export const TARGETS: readonly Target[] = [
  sourceTarget("calc", { isMemorySafe: false }),
  sourceTarget("zig", { isMemorySafe: false }),
  sourceTarget("wren", { isMemorySafe: true }),
  sourceTarget("lua", { isMemorySafe: true }),
  zynTarget,
  zpegTarget,
  pluginTarget,
  zigProgramTarget,
  wrenProgramTarget,
  luaProgramTarget,
];

export function targetNamed(name: string): Target {
  const target = TARGETS.find((each) => each.name === name);
  if (target) return target;
  throw new Error(`no target is named '${name}'. There are: ${TARGETS.map((each) => each.name).join(", ")}`);
}
