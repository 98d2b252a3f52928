/** A library is mostly a run of statements that store functions in one table. A long run becomes one operation. */
import { build, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";

/** A shorter run saves little, and its stores keep their own lines in errors. */
const MIN_RUN = 16;

type Definition = NodeOf<"Assignment"> & { target: NodeOf<"FieldAccess"> };

/** For statements that have been rewritten. */
export function groupDefinitions(statements: Node[]): Node[] {
  if (statements.length < MIN_RUN) return statements;

  const out: Node[] = [];
  for (let from = 0, to = 0; from < statements.length; from = to) {
    const owner = ownerOf(statements[from]);
    do to++;
    while (owner !== null && to < statements.length && ownerOf(statements[to]) === owner);

    const run = statements.slice(from, to);
    if (run.length < MIN_RUN) out.push(...run);
    else out.push(defineAll(run as Definition[]));
  }
  return out;
}

/** The path of the table that a statement stores a function in. */
function ownerOf(node: Node): string | null {
  if (node.kind !== "Assignment" || node.value.kind !== "Lambda" || node.target.kind !== "FieldAccess") return null;

  const { object } = node.target;
  if (object.kind === "Variable") return object.name;
  return object.kind === "FieldAccess" && object.object.kind === "Variable"
    ? `${object.object.name}.${object.field}`
    : null;
}

function defineAll(run: Definition[]): Node {
  const [{ target: first }] = run;
  const names = build.string(first, run.map(({ target }) => target.field).join("\0"));
  const closures = build.node("Closures", first, { functions: run.map(({ value }) => value) });
  return build.operation(first, "define_all", null, [first.object, names, closures]);
}
