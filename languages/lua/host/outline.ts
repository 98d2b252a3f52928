/** A Lua chunk as the steps that a reload compares, and that chunk with only some of its steps. */
import type { Source } from "../../../packages/diagnostics/index.ts";
import { OutlineBuilder, placeOf, type Step, usesOf } from "../../../packages/embed/dynamic/toolkit.ts";
import { build, type Node, type NodeOf, type Program, valuesOf } from "../../../packages/typed-ast/index.ts";
import { ENV } from "../rules/scopes.ts";

/** The local that stands for what the chunk returns. */
export const RESULT = "(result)";
const UNUSED = "(unused)";

/** Gives what is left of a statement when only those steps run. */
type Remainder = (running: ReadonlySet<Step>) => Node[];

export class LuaOutline extends OutlineBuilder {
  /** The locals of the file and of its `do` blocks. One whose name is declared twice there is not among them. */
  readonly locals = new Set<string>();
  /** The offsets at which they are declared. */
  readonly declarations = new Set<number>();
  /** For a place that is given the value of a variable, that one's name. */
  readonly aliases = new Map<string, string>();
  /** Each statement, and the names that are declared inside it. */
  readonly extents: { start: number; end: number; declared: ReadonlySet<string> }[] = [];
  readonly #root: Program;
  readonly #remainder: Remainder;

  constructor(source: Source, root: Program) {
    super(source);
    this.#root = root;

    const statements = root.declarations.flatMap(withNamedResult);
    const names = localsOf(statements);
    for (const name of names) {
      if (name !== ENV && names.indexOf(name) === names.lastIndexOf(name)) this.locals.add(name);
    }
    this.#remainder = this.#block(statements);
  }

  /** It shares nodes with the outline, and the rules change those, so this is for one use. */
  program(running: ReadonlySet<Step>): Program {
    return { ...this.#root, declarations: this.#remainder(running) };
  }

  #block(statements: Node[]): Remainder {
    const remainders = statements.map((node) => this.#statement(node));
    return (running) => remainders.flatMap((remainder) => remainder(running));
  }

  #statement(node: Node): Remainder {
    if (node.kind === "Block") {
      const inner = this.#block(node.statements);
      return (running) => [build.block(node, inner(running))];
    }
    if (node.kind === "Label" || node.kind === "Goto" || node.kind === "Return") return () => [node];

    const declared = new Set(usesOf(node).declared);
    for (const name of localsOf([node])) declared.delete(name);
    this.extents.push({ start: node.start, end: node.end, declared });

    if (node.kind === "Function") return this.#localFunction(node);
    if (node.kind === "Assignment") return this.#definitions(node, [node.target], [node.value]);
    if (node.kind === "Destructure") return this.#definitions(node, node.targets, valuesOf(node.value));
    return this.#other(node);
  }

  /** One that declares a local which is not kept has to run, since what follows may use that. */
  #other(node: Node): Remainder {
    const step = this.statement(node);
    const declaresLocal = localsOf([node]).length > 0;
    return (running) => (declaresLocal || running.has(step) ? [node] : []);
  }

  #localFunction(node: NodeOf<"Function">): Remainder {
    if (!this.locals.has(node.name)) return this.#other(node);

    const lambda = build.node("Lambda", node, { params: node.params, body: node.body as Node });
    const step = this.definesFunction(node.name, lambda);
    const variable = build.variable(node, node.name);
    this.declarations.add(node.start);
    return (running) => [
      localStatement(node, [build.declare(node, node.name, null)], []),
      running.has(step) ? build.assign(node, variable, lambda) : renewal(node.name, lambda),
    ];
  }

  #definitions(node: Node, targets: Node[], values: Node[]): Remainder {
    const places = targets.map((target) => (target.kind === "Let" ? target.name : placeOf(target)));
    const isLocal = targets[0].kind === "Let";
    const isKept = (place: string | null): place is string => place !== null && (!isLocal || this.locals.has(place));
    if (!places.every(isKept)) return this.#other(node);
    if (isLocal) for (const { start } of [node, ...targets]) this.declarations.add(start);

    const all = values.map((value) => this.textOf(value)).join();
    const parts = places.map((place, at) =>
      values.length === places.length
        ? this.#value(place, values[at])
        : { step: this.add(place, `${at} ${all}`, values), remainder: () => [] },
    );

    return (running) => {
      const runs = parts.map(({ step }) => running.has(step));
      const rest = parts.flatMap(({ remainder }, at) => (runs[at] ? [] : remainder(running)));
      if (runs.every(Boolean)) return [isolated(node)];

      const kept = targets.filter((_, at) => !runs[at]) as NodeOf<"Let">[];
      const declarations = isLocal ? [localStatement(node, kept, [])] : [];
      return [...(runs.some(Boolean) ? [partly(node, targets, values, runs)] : []), ...declarations, ...rest];
    };
  }

  /** `remainder` is what runs in place of the step. A table that stays is updated field by field. */
  #value(place: string, value: Node): { step: Step; remainder: Remainder } {
    if (value.kind === "Lambda") {
      return { step: this.definesFunction(place, value), remainder: () => [renewal(place, value)] };
    }
    if (value.kind === "Variable") this.aliases.set(place, value.name);
    if (value.kind !== "Construct") return { step: this.add(place, this.textOf(value), [value]), remainder: () => [] };

    const items = value.items.filter((item) => item.kind !== "FieldInit");
    const step = this.add(place, `{${items.map((item) => this.textOf(item)).join()}}`, items);
    const fields = value.items.flatMap((item) =>
      item.kind === "FieldInit" ? { item, ...this.#value(`${place}.${item.name}`, item.value) } : [],
    );

    const remainder: Remainder = (running) =>
      fields.flatMap(({ item, step, remainder }) =>
        running.has(step) ? [assignment(item, step.place as string, item.value)] : remainder(running),
      );
    return { step, remainder };
  }
}

function localsOf(statements: readonly Node[]): string[] {
  return statements.flatMap((node) => {
    if (node.kind === "Block") return localsOf(node.statements);
    if (node.kind === "Function") return node.name;
    return node.kind === "Destructure" ? node.targets.flatMap((each) => (each.kind === "Let" ? each.name : [])) : [];
  });
}

function withNamedResult(node: Node): Node[] {
  const [first] = node.kind === "Return" && node.value ? valuesOf(node.value) : [];
  if (first === undefined) return [node];

  const result = build.node("Return", node, { value: build.variable(node, RESULT) });
  return [localStatement(node, [build.declare(node, RESULT, null)], [first]), result];
}

function localStatement(at: Node, targets: Node[], values: Node[]): Node {
  return build.node("Destructure", at, { targets, value: build.node("ValueList", at, { values }) });
}

/** The statement, with only some of its targets. */
function partly(node: Node, targets: Node[], values: Node[], runs: boolean[]): Node {
  const unused = (target: Node): Node => build.declare(target, UNUSED, null);
  if (targets.length === values.length) {
    const isRunning = (_: Node, at: number): boolean => runs[at];
    return localStatement(node, targets.filter(isRunning), values.filter(isRunning));
  }
  if (targets[0].kind !== "Let") return node;
  return localStatement(
    node,
    targets.map((target, at) => (runs[at] ? target : unused(target))),
    values,
  );
}

/** In a block of its own, a definition is not gathered into a run of them. */
function isolated(node: Node): Node {
  return localsOf([node]).length > 0 ? node : build.block(node, [node]);
}

function assignment(at: Node, place: string, value: Node): Node {
  const [root, ...fields] = place.split(".");
  const target = fields.reduce<Node>(
    (object, field) => build.node("FieldAccess", at, { object, field }),
    build.variable(at, root),
  );
  return isolated(localStatement(at, [target], [value]));
}

/** Makes the function, which gives the old one its code, and stores it nowhere. The local names it in traces. */
function renewal(place: string, lambda: Node): Node {
  const name = place.replace(`${RESULT}.`, "").split(".").slice(-2);
  const shown = name.join(lambda.kind === "Lambda" && lambda.receiver !== null ? ":" : ".");
  const at = { start: lambda.end, end: lambda.end } as Node;
  return build.block(at, [localStatement(at, [build.declare(at, shown, null)], [lambda])]);
}
