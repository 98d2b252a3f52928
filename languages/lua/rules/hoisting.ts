/** In a reload, `_ENV` and the file's locals are variables of the module, whose cells the old code has too. */
import {
  build,
  type Node,
  type NodeOf,
  type Program,
  rewriteTree,
  valuesOf,
} from "../../../packages/typed-ast/index.ts";

/** For a prepared chunk. A local that is declared without a value keeps the one that it has. */
export function hoistLocals(root: Program, isHoisted: (declaration: NodeOf<"Let">) => boolean): Program {
  const target = (node: Node): Node =>
    node.kind === "Let" && isHoisted(node) ? build.variable(node, node.name) : node;

  const enter = (node: Node): Node | undefined => {
    if (node.kind !== "Destructure") return undefined;

    const targets = node.targets.map(target);
    const isBare = valuesOf(node.value).length === 0 && targets.every((each, at) => each !== node.targets[at]);
    node.targets = targets;
    return isBare ? build.block(node, []) : undefined;
  };
  const leave = (node: Node): Node =>
    node.kind === "Let" && node.value !== null && isHoisted(node) ? build.assign(node, target(node), node.value) : node;

  // The first statement around the main function declares `_ENV`.
  const [outer] = root.declarations as NodeOf<"Block">[];
  return rewriteTree({ ...root, declarations: outer.statements.slice(1) }, { enter, leave }) as Program;
}
