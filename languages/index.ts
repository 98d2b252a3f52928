/** The bundled languages. Each is loaded when a runtime first uses it, so its extensions are repeated here. */
import type { LazyLanguage } from "../packages/embed/index.ts";
import { onFirstUse } from "../packages/platform/index.ts";
import * as calc from "./calc/index.ts";
import * as lua from "./lua/index.ts";
import * as wren from "./wren/index.ts";
import * as zig from "./zig/index.ts";

const loadZig = onFirstUse(() => zig);
const loadCalc = onFirstUse(() => calc);
const loadLua = onFirstUse(() => lua);
const loadWren = onFirstUse(() => wren);

export const bundledLanguages: readonly LazyLanguage[] = [
  { name: "zig", fileExtensions: [".zig"], load: () => loadZig().default },
  { name: "calc", fileExtensions: [".calc"], load: () => loadCalc().default },
  { name: "wren", fileExtensions: [".wren"], load: () => loadWren().default },
  { name: "lua", fileExtensions: [".lua"], load: () => loadLua().default },
];
