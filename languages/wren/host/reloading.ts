/** What a reload means for a Wren module. Its variables stay, and its classes are opened and given their methods again. */
import { Source } from "../../../packages/diagnostics/index.ts";
import {
  definitionVariables,
  keepIdentities,
  kindOf,
  lastName,
  notDefinedIn,
  type Realm,
  type Revision,
  type SourceRequest,
  stepsToRun,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { Kind } from "../../../packages/hir/index.ts";
import type { Node, NodeOf, Program } from "../../../packages/typed-ast/index.ts";
import { reopenings } from "../rules/layouts.ts";
import type { WrenModule } from "./module.ts";
import { outlineOf, type WrenOutline } from "./outline.ts";

const STARTS_A_CLASS = /^\s*(?:foreign\s+)?class\s/m;

const outlines = new WeakMap<Source, WrenOutline>();

export function revise(realm: Realm, module: WrenModule, request: SourceRequest, path: string | undefined): Revision {
  const source = path === undefined ? request.source : inItsClass(request.source, path);
  const before = module.sources.map((each) => outlines.get(each) ?? adopt(realm, module, each));
  const parsed = realm.parse(source, request.grammar);
  const after = outlineOf(source, parsed);
  if (path !== undefined && !defines(parsed, after, path)) throw notDefinedIn(source, path);

  const lookup = (place: string) => (module.declaredNames.includes(place) ? module.variable(place) : undefined);
  const running = path === undefined ? stepsToRun(before, after, lookup) : new Set(after.steps);
  const layouts = new Map([...module.layouts].filter(([name]) => kindOf(module.variable(name)) === Kind.class));
  reopenings.set(source, { layouts, isWhole: path === undefined });

  const isSkipped = (node: Node): boolean => {
    const step = after.stepOf.get(node);
    return step !== undefined && !running.has(step);
  };
  const chunk = realm.compile(source, {
    hasVariable: (name) =>
      module.has(name) && !after.names.includes(name) && (path !== undefined || lookup(name) === undefined),
    grammar: request.grammar,
    tree: () => withoutStatements(parsed, after, isSkipped),
    revise: (prepared) =>
      keepIdentities(withoutDefinitions(prepared, parsed, after, isSkipped), definitionVariables(after.steps)),
  });

  const run = (): void => {
    module.runAgain(chunk, request, path === undefined ? after.names : undefined);
    if (path === undefined) outlines.set(source, after);
  };
  return { roots: [module.variables], run };
}

/** A method may be given without its class. */
function inItsClass(source: Source, path: string): Source {
  const [owner, method] = path.split(".");
  if (method === undefined || STARTS_A_CLASS.test(source.text)) return source;
  return new Source(source.file, `class ${owner} { ${source.text.trim()}\n}`);
}

function defines({ declarations }: Program, { steps }: WrenOutline, path: string): boolean {
  const isMethod = (node: Node): boolean => node.kind === "Method" && node.name === lastName(path);
  const hasMethod = (node: Node): boolean =>
    node.kind === "Class" && path.startsWith(`${node.name}.`) && node.members.some(isMethod);
  return declarations.some(hasMethod) || steps.some((step) => step.place === path && step.function !== null);
}

/** The definition of a function is left as its value, which renews the function's code. */
function withoutStatements(root: Program, { stepOf }: WrenOutline, isSkipped: (node: Node) => boolean): Program {
  const declarations = root.declarations.flatMap((node) => {
    if (node.kind === "Let" || !isSkipped(node)) return node;
    return node.kind === "Assignment" && stepOf.get(node)?.function ? node.value : [];
  });
  return { ...root, declarations };
}

/** The same for those of variables, which the rules had to see. */
function withoutDefinitions(
  prepared: Program,
  parsed: Program,
  { stepOf }: WrenOutline,
  isSkipped: (node: Node) => boolean,
): Program {
  const skipped = parsed.declarations.filter((node): node is NodeOf<"Let"> => node.kind === "Let" && isSkipped(node));
  const steps = new Map(skipped.map((node) => [node.name, stepOf.get(node)]));

  const declarations = prepared.declarations.flatMap((node) => {
    if (node.kind !== "Let" || !steps.has(node.name)) return node;
    return steps.get(node.name)?.function ? (node.value as Node) : [];
  });
  return { ...prepared, declarations };
}

/** Before its first reload, finds the functions that a source has defined. */
function adopt(realm: Realm, module: WrenModule, source: Source): WrenOutline {
  const { heap, call, managed } = realm;
  const outline = outlineOf(source, realm.parse(source, module.origin?.grammar));
  const names = new Map([...definitionVariables(outline.steps)].map(([node, name]) => [node.start, name]));

  for (const fn of names.size > 0 ? heap.read.items(call("allClosures")) : []) {
    const code = managed.units.functionAt(heap.read.code(fn));
    const name = code?.chunk.source === source ? names.get(code.declaration.start) : undefined;
    if (name !== undefined) call("defineVariable", module.variables, heap.string(name), fn);
  }
  outlines.set(source, outline);
  return outline;
}
