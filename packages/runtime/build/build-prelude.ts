/** Writes the file of a prelude, from its lowered chunks. */
import type { Data, HirModule } from "../../hir/index.ts";
import type { LoweredChunk, StoredBody, StoredChunk } from "../format/prelude.ts";
import { type Section, SectionWriter } from "../format/sections.ts";
import { storeFunction } from "../format/stored-hir.ts";
import { writeImage } from "./build-image.ts";

export function buildPrelude(chunks: ReadonlyMap<string, LoweredChunk>): Uint8Array {
  const sections = new SectionWriter();

  const storeBody = ({ functions, imports, data }: HirModule): Section =>
    sections.json({
      functions: functions.map(storeFunction),
      imports,
      data: data.map((each) => ({ ...each, bytes: sections.bytes(each.bytes) })),
    } satisfies StoredBody);

  const storeChunk = (chunk: LoweredChunk): Section =>
    sections.json({
      file: chunk.source.file,
      anchor: chunk.anchor,
      moduleVariables: chunk.moduleVariables,
      image: sections.bytes(imageOf(chunk)),
      functions: chunk.functions.map((fn) => ({ ...fn, body: storeBody(fn.lower()) })),
    } satisfies StoredChunk);

  return sections.finish(Object.fromEntries(Array.from(chunks, ([name, chunk]) => [name, storeChunk(chunk)])));
}

/** The top level runs once, so it is neither optimised nor a template. The other functions get their slots at load. */
function imageOf({ source, data, functions: [topLevel] }: LoweredChunk): Uint8Array {
  const withoutSlots = (each: Data): Data => ({
    ...each,
    relocations: each.relocations.filter(({ kind, symbol }) => kind === "data" || symbol === topLevel.symbol),
  });

  const hir = topLevel.lower();
  const functions = hir.functions.map((fn) => ({ ...fn, inline: "never" as const }));
  const exports = new Map(data.map(({ symbol }) => [symbol, symbol]));
  return writeImage(source.file, { ...hir, functions, data: [...data.map(withoutSlots), ...hir.data] }, exports);
}
