/** Compiles a language's Zig, with the runtime's, into the file of an image. */
import { Source } from "../../diagnostics/index.ts";
import {
  FunctionBuilder,
  type HirFunction,
  type HirModule,
  type Import,
  isRare,
  RARE_SYMBOL,
  type Signature,
  type Site,
  withoutRare,
} from "../../hir/index.ts";
import {
  ADDRESS_ORIGIN,
  CodeField,
  encodeUnit,
  type Form,
  type FramePlan,
  planFrames,
  SLOT_ORIGIN,
  signatureKey,
  type UnitFunction,
} from "../../wasm-backend/index.ts";
import {
  BINDER,
  type ImageContents,
  type StoredFailure,
  type StoredModule,
  type StoredTemplate,
} from "../format/image.ts";
import { type Section, SectionWriter } from "../format/sections.ts";
import { storeFunction } from "../format/stored-hir.ts";
import type { NativeCode } from "./native-code.ts";
import { optimizeCode, sizeOf, symbolsIn } from "./optimize-code.ts";
import { Placement } from "./placement.ts";

/** In instructions: the paths of a template that are not rare, and all of it. Inlining more would gain little. */
const MAX_TEMPLATE_USUAL_SIZE = 250;
const MAX_TEMPLATE_SIZE = 800;

const NO_SECTION: Section = [0, 0];

export function buildImage(name: string, { hir, exports }: NativeCode): Uint8Array {
  return writeImage(name, optimizeCode(hir, exports.values()), exports);
}

/** Encodes `hir` as it is. `exports` gives, for each symbol of the image, its symbol there. */
export function writeImage(name: string, hir: HirModule, exports: ReadonlyMap<string, string>): Uint8Array {
  const externs = hir.imports.map(standIn);
  const functions = [...externs, ...hir.functions];
  const placement = new Placement(functions, hir.data);
  const plans = functions.map((fn) => planFrames(withoutRare(fn)));
  const sections = new SectionWriter();

  const store = (members: UnitFunction[]): StoredModule => {
    const { bytes, relocations } = encodeUnit(members, placement, { mayImportTable: true, isImage: true });
    return { bytes: sections.bytes(bytes), relocations: sections.words(relocations) };
  };

  const bodies = plans.map((plan, index) => ({
    ...member(plan, index, "body", index),
    isDirect: index >= externs.length,
  }));
  const resumers = resumersOf(plans, placement.callables.length);

  const signatures = new Map<string, Signature>(functions.map(({ signature }) => [signatureKey(signature), signature]));
  const keys = [...signatures.keys()];
  const words = functions.flatMap((fn) => [
    keys.indexOf(signatureKey(fn.signature)),
    ...(isTemplate(fn) ? sections.json(templateOf(fn, placement)) : NO_SECTION),
  ]);

  return sections.finish({
    name,
    memory: placement.memory,
    functionCount: functions.length,
    slotCount: placement.callables.length + resumers.members.length,
    exports: placement.symbolTable(exports),
    externs: externs.map(({ symbol }) => symbol),
    signatures: [...signatures.values()],
    functions: sections.words(words),
    code: store(bodies),
    resumers: { ...store(resumers.members), pointers: sections.words(resumers.pointers) },
    data: placement.writeData(sections),
    failures: sections.json(failuresOf(plans)),
  } satisfies ImageContents);
}

/** Its call of itself goes through its slot, and so reaches what the binder has put there. */
function standIn({ symbol, signature }: Import, index: number): HirFunction {
  const site: Site = { function: symbol, source: new Source(symbol, ""), offset: 0, caller: null };
  const builder = new FunctionBuilder(symbol, signature, site, "never");
  builder.call(BINDER.symbol, BINDER.signature.results, [builder.i32(index)], site);
  builder.tailCall(symbol, builder.params, site);
  return builder.finish();
}

function member(plan: FramePlan, index: number, form: Form, slot: number): UnitFunction {
  const code = ADDRESS_ORIGIN + index * CodeField.size;
  return { plan, form, code, counters: null, isDirect: false, isWatched: true, linkage: { slot: SLOT_ORIGIN + slot } };
}

function resumersOf(plans: FramePlan[], firstSlot: number): { members: UnitFunction[]; pointers: number[] } {
  const members: UnitFunction[] = [];
  const pointers: number[] = [];

  for (const [index, plan] of plans.entries()) {
    const add = (form: Form, field: number): void => {
      const slot = firstSlot + members.length;
      members.push(member(plan, index, form, slot));
      pointers.push(index * CodeField.size + field, slot);
    };

    if (plan.points.some(({ kind }) => kind === "call" || kind === "poll")) add("calls", CodeField.callResumer);
    if (plan.points.some(({ kind }) => kind === "loop")) add("loops", CodeField.loopResumer);
  }
  return { members, pointers };
}

function isTemplate(fn: HirFunction): boolean {
  if (fn.inline === "never" || sizeOf(fn.blocks) > MAX_TEMPLATE_SIZE) return false;

  const usual = new Set([fn.blocks[0]]);
  for (const { terminator } of usual) {
    for (const { block } of terminator.edges) if (!block.instructions.some(isRare)) usual.add(block);
  }
  return sizeOf(usual) <= MAX_TEMPLATE_USUAL_SIZE;
}

function templateOf(fn: HirFunction, placement: Placement): StoredTemplate {
  const symbols = [fn.symbol, ...symbolsIn(fn)].filter((symbol) => symbol !== RARE_SYMBOL);
  return { fn: storeFunction(fn), symbols: placement.symbolTable(symbols.map((symbol) => [symbol, symbol])) };
}

/** Traces leave out the frames of an image, so the message of a failure in one says where it is. */
function failuresOf(plans: FramePlan[]): Record<string, StoredFailure> {
  const failures: Record<string, StoredFailure> = {};
  for (const [index, { points }] of plans.entries()) {
    for (const point of points) {
      if (point.kind !== "failure") continue;

      const places: string[] = [];
      for (let site: Site | null = point.site; site !== null; site = site.caller) {
        places.push(`${site.source.file}:${site.source.position(site.offset).line}`);
      }
      failures[`${index}:${point.id}`] = [`${point.message} (at ${places.join(", from ")})`, point.argumentTypes];
    }
  }
  return failures;
}
