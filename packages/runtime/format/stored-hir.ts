/** A HIR function as JSON, which V8 parses much faster than we could parse its text. Places in the source are dropped. */
import type { Block, HirFunction, Instruction, Site, Terminator, Value } from "../../hir/index.ts";

/** An instruction or a terminator without its operands. Most of a function's are equal to another. */
type Form = Record<string, unknown>;

type StoredInstruction = [form: number, args: Value[], results: Value[]];
type StoredEdge = [block: number, args: Value[]];
type StoredBlock = [params: Value[], StoredInstruction[], terminator: number, args: Value[], StoredEdge[]];

export interface StoredFunction extends Omit<HirFunction, "site" | "blocks"> {
  forms: Form[];
  blocks: StoredBlock[];
}

export function storeFunction({ site: _, blocks, ...fn }: HirFunction): StoredFunction {
  const indices = new Map<string, number>();

  const formOf = (operation: Instruction | Terminator): number => {
    const key = JSON.stringify({ ...operation, args: undefined, results: undefined, edges: undefined }, storeField);
    if (!indices.has(key)) indices.set(key, indices.size);
    return indices.get(key) as number;
  };

  const stored = blocks.map(
    ({ params, instructions, terminator }): StoredBlock => [
      params,
      instructions.map((instruction) => [formOf(instruction), instruction.args, instruction.results]),
      formOf(terminator),
      terminator.args,
      terminator.edges.map(({ block, args }) => [block.id, args]),
    ],
  );
  return { ...fn, forms: Array.from(indices.keys(), (key) => JSON.parse(key) as Form), blocks: stored };
}

/** Takes over `stored`. Everything in the function is at `site`, and `rename` gives each symbol that it mentions. */
export function restoreFunction(stored: StoredFunction, site: Site, rename: (symbol: string) => string): HirFunction {
  const { forms, ...fn } = stored;
  for (const form of forms) {
    if ("site" in form) form.site = site;
    if (typeof form.symbol === "string") form.symbol = rename(form.symbol);
    if (typeof form.value === "string") form.value = restoreConstant(form.value);
  }

  const blocks = stored.blocks.map(
    ([params, instructions, terminator, args], id): Block => ({
      id,
      params,
      instructions: instructions.map(([form, args, results]) => ({ ...forms[form], args, results }) as Instruction),
      terminator: { ...forms[terminator], args, edges: [] } as unknown as Terminator,
    }),
  );
  for (const { id, terminator } of blocks) {
    terminator.edges = stored.blocks[id][4].map(([block, args]) => ({ block: blocks[block], args }));
  }
  return { ...fn, symbol: rename(fn.symbol), site, blocks };
}

/** JSON has no bigint, NaN, infinity or negative zero, so constants like those are strings. */
function storeField(name: string, value: unknown): unknown {
  if (name === "site") return null;
  if (typeof value === "bigint") return `${value}n`;
  if (Object.is(value, -0)) return "-0";
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

function restoreConstant(text: string): number | bigint {
  return text.endsWith("n") ? BigInt(text.slice(0, -1)) : Number(text);
}
