import { Source } from "../../../packages/diagnostics/index.ts";
import type { SourceRequest, Value } from "../../../packages/embed/dynamic/toolkit.ts";
import { type ChunkFunction, NIL } from "../../../packages/hir/index.ts";

/** As `LUA_IDSIZE`, without the terminator. */
const MAX_SHORT_NAME = 59;
const ELLIPSIS = "...";
const MAX_QUOTED = MAX_SHORT_NAME - `[string "${ELLIPSIS}"]`.length;

/** The text of a chunk. Lua reads each of its four line endings as "\n", even in strings, so it has only that one. */
export class LuaSource extends Source {
  /** `@` and a path, `=` and a name, or else the text itself. */
  readonly chunkName: string;
  /** The load by the host that led to this chunk, whose folder and resolvers its `require` uses. */
  readonly origin: SourceRequest | undefined;
  /** Once it is compiled. The first is the main function. */
  functions: readonly ChunkFunction[] = [];
  /** The closure of that function, which lives as long as any of the chunk's code can run. */
  main: Value = NIL;

  constructor(file: string, text: string, chunkName: string, origin: SourceRequest | undefined) {
    super(file, text.includes("\r") ? text.replace(/\r\n?|\n\r?/g, "\n") : text);
    this.chunkName = chunkName;
    this.origin = origin;
  }
}

/** A file may start with a line that starts with `#`. */
export function withoutHeader(text: string): string {
  return text.replace(/^#[^\n]*/, "");
}

/** What messages call a chunk. */
export function shortName(chunkName: string): string {
  const name = chunkName.slice(1);
  if (chunkName[0] === "=") return name.slice(0, MAX_SHORT_NAME);
  if (chunkName[0] === "@") {
    return name.length <= MAX_SHORT_NAME ? name : ELLIPSIS + name.slice(ELLIPSIS.length - MAX_SHORT_NAME);
  }

  const [line] = chunkName.slice(0, MAX_QUOTED).split("\n", 1);
  return `[string "${line}${line === chunkName && line.length < MAX_QUOTED ? "" : ELLIPSIS}"]`;
}
