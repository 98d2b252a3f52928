/** A dynamic module's top level as a list of steps, which can be compared with that of another version. */
import type { Source } from "../../diagnostics/index.ts";
import { type Node, rewriteTree } from "../../typed-ast/index.ts";

export interface Step {
  /** The place that it gives a value, such as `count` or `Game.speed`. Null for any other statement. */
  readonly place: string | null;
  /** Equal for steps that do the same with the same inputs. */
  readonly text: string;
  /** The places that it reads and assigns when it runs, which leaves out those in the functions that it makes. */
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
  /** If it defines a function, that one's node. */
  readonly function: Node | null;
}

export interface Outline {
  readonly steps: readonly Step[];
  /** The places that functions assign. They are the module's state. */
  readonly state: ReadonlySet<string>;
  /** The places that functions refer to. */
  readonly shared: ReadonlySet<string>;
}

/** Two definitions of a function compare as equal, since its code is replaced whether or not the step runs. */
const FUNCTION_TEXT = "(function)";

/** `a.b.c` for that expression, and null for one that is more than names. */
export function placeOf(node: Node): string | null {
  let path = "";
  let root = node;
  for (; root.kind === "FieldAccess"; root = root.object) path = `.${root.field}${path}`;
  return root.kind === "Variable" ? root.name + path : null;
}

export function rootOf(place: string): string {
  return place.split(".", 1)[0];
}

/** What holds the place, or null for a variable. */
export function ownerOf(place: string): string | null {
  return place.includes(".") ? place.slice(0, place.lastIndexOf(".")) : null;
}

export interface Uses {
  readonly reads: Set<string>;
  readonly writes: Set<string>;
  readonly declared: Set<string>;
}

/** With `onFunction`, that is given the outermost functions, and what they use is left out. */
export function usesOf(root: Node, onFunction?: (node: Node) => void): Uses {
  const uses: Uses = { reads: new Set(), writes: new Set(), declared: new Set() };
  const add = (places: Set<string>, node: Node): void => {
    const place = placeOf(node);
    if (place !== null) places.add(place);
  };

  const enter = (node: Node): Node | undefined => {
    add(uses.reads, node);
    if (node.kind === "Assignment") add(uses.writes, node.target);
    if (node.kind === "Destructure") for (const target of node.targets) add(uses.writes, target);
    if (node.kind === "Let" || node.kind === "Parameter" || node.kind === "Capture" || node.kind === "Function") {
      if (node.name !== null) uses.declared.add(node.name);
    }
    if (!onFunction || (node.kind !== "Lambda" && node.kind !== "Function" && node.kind !== "Method")) return undefined;

    onFunction(node);
    return node;
  };
  rewriteTree(root, { enter });
  return uses;
}

export class OutlineBuilder implements Outline {
  readonly steps: Step[] = [];
  readonly state = new Set<string>();
  readonly shared = new Set<string>();
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  textOf({ start, end }: Node): string {
    return this.#source.text.slice(start, end).trim();
  }

  statement(node: Node): Step {
    return this.add(null, this.textOf(node), [node]);
  }

  definesFunction(place: string, node: Node): Step {
    return this.add(place, FUNCTION_TEXT, [node], node);
  }

  /** `nodes` are what the step evaluates. */
  add(place: string | null, text: string, nodes: readonly Node[], fn: Node | null = null): Step {
    const uses = nodes.map((node) => usesOf(node, (inner) => this.#noteFunction(inner, place)));
    const free = (kind: "reads" | "writes"): Set<string> =>
      new Set(uses.flatMap((each) => [...each[kind]].filter((used) => !each.declared.has(rootOf(used)))));

    const step = { place, text, reads: free("reads"), writes: free("writes"), function: fn };
    this.steps.push(step);
    return step;
  }

  /** The receiver of a function that is defined in an object is taken to be that object. */
  #noteFunction(node: Node, place: string | null): void {
    const { reads, writes, declared } = usesOf(node);
    const receiver = node.kind === "Lambda" ? node.receiver : null;
    const owner = place === null ? null : ownerOf(place);

    for (const used of reads) if (!declared.has(rootOf(used))) this.shared.add(used);
    for (const used of writes) {
      const root = rootOf(used);
      if (root === receiver && owner !== null && used !== root) this.state.add(owner + used.slice(root.length));
      else if (!declared.has(root)) this.state.add(used);
    }
  }
}
