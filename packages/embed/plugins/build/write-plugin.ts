/** Makes a `.zrtl` of a typed program. */
import { CompileError, diagnose, type Frame, LinkError, ZyntaxError } from "../../../diagnostics/index.ts";
import type { HirModule, Import, Site } from "../../../hir/index.ts";
import { baseName } from "../../../platform/index.ts";
import { loadStandalone, Optimizer, type Provider } from "../../../wasm-backend/index.ts";
import { SYSTEM_LIBRARY } from "../../host/system.ts";
import type { Loader } from "../../loader.ts";
import type { Compilation } from "../../typed/compile.ts";
import type { Unit } from "../../unit.ts";
import { withManifest } from "../manifest.ts";
import { isSystemService } from "../system.ts";
import { printSignature } from "../types.ts";
import { chooseExports } from "./choose-exports.ts";
import { ALLOCATE, entryFor, FREE, RESULT_PAGES } from "./entries.ts";

export function writePlugin(loader: Loader, unit: Unit): Uint8Array {
  if (unit.language.dynamic) {
    const message = `a plugin is made from a statically typed language, and ${unit.language.name} is not one`;
    throw new CompileError([diagnose(unit.source, 0, "type", message)]);
  }

  const compilation = loader.compile(unit, "library");
  const { program, lowering } = compilation;
  const topLevel = program.topLevel();
  if (topLevel) {
    throw new CompileError([
      diagnose(unit.source, topLevel.offset, "type", "a plugin cannot have statements at its top level"),
    ]);
  }

  const chosen = chooseExports(program, unit.name);
  lowering.forget(compilation.hir);
  const reached = lowering.lower(chosen.map(({ instance }) => instance));
  const entries = chosen.map(({ instance, signature }) => entryFor(instance, lowering.symbolOf(instance), signature));
  const hir: HirModule = {
    functions: [...reached.functions, ...entries],
    imports: [...reached.imports, ALLOCATE, FREE],
    data: [...reached.data, RESULT_PAGES],
  };

  const { bytes, failureRecord, failures } = loadStandalone().encodeStandalone(hir, {
    exports: new Map(chosen.map(({ name }, index) => [name, entries[index].symbol])),
    provide: (wanted) => provide(compilation, wanted),
  });

  const outcome = new Optimizer(() => {}).optimize({ bytes, level: 3 });
  if (!outcome.ok) throw new ZyntaxError(`the optimiser failed: ${outcome.reason}`);

  const errors: string[] = [];
  for (let name = program.errorName(1); name !== undefined; name = program.errorName(errors.length + 1))
    errors.push(name);

  return withManifest(outcome.bytes, {
    functions: Object.fromEntries(chosen.map(({ name, signature }) => [name, printSignature(signature)])),
    errors,
    failureRecord,
    failures: failures.map(({ message, site }) => ({ message, frames: framesOf(site) })),
  });
}

function provide({ lowering }: Compilation, wanted: Import): Provider {
  if (wanted === ALLOCATE) return { builtin: "allocPages" };
  if (wanted === FREE) return { builtin: "freePages" };

  const { library, name } = lowering.instanceOf(wanted.symbol)?.external ?? { library: null, name: wanted.symbol };
  if (library !== SYSTEM_LIBRARY)
    throw new LinkError(name, `a plugin stands alone, so it cannot call the external '${name}'`);
  if (name === "allocPages" || name === "freePages") return { builtin: name };
  if (isSystemService(name)) return { namespace: SYSTEM_LIBRARY, name };

  throw new LinkError(name, `a plugin cannot use '${name}' of the library "${SYSTEM_LIBRARY}"`);
}

/** Folders are left out, since the file goes to other machines. */
function framesOf(site: Site | null): Frame[] {
  if (site === null) return [];

  const { source, offset, caller } = site;
  const frame = { function: site.function, file: baseName(source.file), line: source.position(offset).line };
  return [...(source.isHidden ? [] : [frame]), ...framesOf(caller)];
}
