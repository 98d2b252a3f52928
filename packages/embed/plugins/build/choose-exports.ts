/** Which functions of a typed program its plugin exports, and under what names. */
import { CompileError, diagnose } from "../../../diagnostics/index.ts";
import {
  type CheckedProgram,
  type FunctionInstance,
  isContainer,
  type Type,
  typeName,
} from "../../../typed-ast/index.ts";
import { hasCode } from "../../typed/compile.ts";
import { EXPORT_NAME } from "../read.ts";
import { type PluginSignature, signatureOf } from "../types.ts";

export interface Chosen {
  name: string;
  instance: FunctionInstance;
  signature: PluginSignature;
}

type Candidate = [name: string, instance: FunctionInstance | undefined];

export function chooseExports(program: CheckedProgram, moduleName: string): Chosen[] {
  const explicit = program.publicNames.filter((name) => EXPORT_NAME.test(name));
  const candidates =
    explicit.length > 0
      ? explicit.map((name): Candidate => [name, program.function(name)])
      : implied(program, moduleName);

  const chosen = new Map<string, Chosen>();
  for (const [name, instance] of candidates) {
    if (!instance || (explicit.length === 0 && !hasCode(instance))) continue;
    if (!hasCode(instance)) refuse(instance, "it is generic, or exists at compile time only");
    if (!/^[!-~]+$/.test(name)) refuse(instance, `the name '${name}' is not printable ASCII`);
    if (chosen.has(name)) refuse(instance, `the name '${name}' is taken`);
    chosen.set(name, { name, instance, signature: exportedSignature(instance) });
  }

  if (chosen.size > 0) return [...chosen.values()];
  throw new CompileError([diagnose(program.source, 0, "type", "a plugin needs a public function to export")]);
}

/** The file's public functions, and those of the containers that it declares as public. */
function implied(program: CheckedProgram, moduleName: string): Candidate[] {
  const prefix = moduleName.replace(/\W/g, "_");
  const own = program.publicNames.map((name): Candidate => [`$${prefix}$${name}`, program.function(name)]);

  const inner = program.publicVariableNames.flatMap((container) => {
    const cell = program.variable(container);
    if (cell?.type.kind !== "type" || !isContainer(cell.value as Type)) return [];

    const names = [...program.members(container).keys()];
    const members = names.map((name): Candidate => [`$${container}$${name}`, program.function(`${container}.${name}`)]);

    // A type's methods are there for the file's own use, unless they need no value of it.
    const fits = (instance?: FunctionInstance) => instance && !("kind" in signatureOf(withoutErrors(instance)));
    return members.filter(([, instance]) => fits(instance));
  });
  return [...own, ...inner];
}

function withoutErrors({ type: { params, result } }: FunctionInstance) {
  return { params, result: result.kind === "error_union" ? result.payload : result };
}

function exportedSignature(instance: FunctionInstance): PluginSignature {
  const signature = signatureOf(withoutErrors(instance));
  if (!("kind" in signature)) return signature;
  return refuse(instance, `${typeName(signature)} is not a number, a bool or a slice of numbers`);
}

function refuse({ name, source, offset }: FunctionInstance, reason: string): never {
  throw new CompileError([diagnose(source, offset, "type", `a plugin cannot export '${name}': ${reason}`)]);
}
