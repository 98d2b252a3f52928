import { basename, dirname, relative } from "node:path";
import type { Rolldown } from "tsdown";

const CALL = /\bonFirstUse(<[^(]*>)?\(\s*\(\) => (\w+),?\s*\)/g;
const PLACEHOLDER = /__firstUse\(["'`]([^"'`]+)["'`]\)/g;

/** `languages/zig/index.ts` is "zig". */
function chunkName(file: string): string {
  const name = basename(file).replace(/\.\w+$/, "");

  return name === "index" ? basename(dirname(file)) : name;
}

/** Turns each `onFirstUse(() => namespace)` (see packages/platform) into a `require` of a chunk of its own. */
export function firstUse(): Rolldown.Plugin {
  return {
    name: "first-use",

    async transform(code, id) {
      if (id.endsWith(".d.ts") || id.endsWith("on-first-use.ts")) return undefined;

      let result = code;

      for (const [call, , namespace] of code.matchAll(CALL)) {
        const statement = new RegExp(`^import \\* as ${namespace} from "([^"]+)";`, "m").exec(code);
        const target = statement && (await this.resolve(statement[1], id));
        if (!statement || !target) return this.error(`${call} needs 'import * as ${namespace}' of one of our files`);

        const reference = this.emitFile({
          type: "chunk",
          id: target.id,
          name: chunkName(target.id),
          preserveSignature: "allow-extension",
        });

        result = result
          .replace(statement[0], statement[0].replace("import", "import type"))
          .replace(call, () => `onFirstUse(() => __firstUse("${reference}"))`);
      }

      return result === code ? undefined : result;
    },

    renderChunk(code, chunk) {
      return code.replace(PLACEHOLDER, (_, reference: string) => {
        const path = relative(dirname(chunk.fileName), this.getFileName(reference)).replaceAll("\\", "/");

        return `require("./${path}")`;
      });
    },
  };
}
