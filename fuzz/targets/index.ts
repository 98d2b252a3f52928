import type { Target } from "../target.ts";
import { zpegTarget, zynTarget } from "./grammars.ts";
import { pluginTarget } from "./plugins.ts";
import {
  luaLibraryTarget,
  luaProgramTarget,
  wrenLibraryTarget,
  wrenProgramTarget,
  zigProgramTarget,
} from "./programs.ts";
import { sourceTarget, zigExpressionTarget } from "./sources.ts";

export const TARGETS: readonly Target[] = [
  sourceTarget("calc", { share: 0.5, isMemorySafe: false }),
  sourceTarget("zig", { share: 4, isMemorySafe: false }),
  sourceTarget("wren", { share: 3, isMemorySafe: true }),
  sourceTarget("lua", { share: 3, isMemorySafe: true }),
  zynTarget,
  zpegTarget,
  pluginTarget,
  zigExpressionTarget,
  wrenLibraryTarget,
  luaLibraryTarget,
  zigProgramTarget,
  wrenProgramTarget,
  luaProgramTarget,
];

export function targetNamed(name: string): Target {
  const target = TARGETS.find((each) => each.name === name);
  if (target) return target;
  throw new Error(`no target is named '${name}'. There are: ${TARGETS.map((each) => each.name).join(", ")}`);
}
