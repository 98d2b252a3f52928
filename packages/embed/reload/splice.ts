/** Puts new declarations into the text of a statically typed module. */
import type { Node, TypedProgram } from "../../typed-ast/index.ts";
import { lastName, notDefinedIn } from "./paths.ts";

function nameOf(node: Node): string | undefined {
  return node.kind === "Function" || node.kind === "Let" ? node.name : undefined;
}

function find(members: readonly Node[], [name, ...rest]: string[]): Node | undefined {
  const found = members.find((member) => nameOf(member) === name);
  if (rest.length === 0) return found;
  return found?.kind === "Let" && found.value?.kind === "Container" ? find(found.value.members, rest) : undefined;
}

/**
 * The function at `path` is replaced by that of its name in `patch`, where it may also stand inside its container. The
 * patch's other declarations replace those of their names, or are added. Undefined if the module's text has no such function.
 */
export function splice(module: TypedProgram, patch: TypedProgram, path: string): string | undefined {
  const names = path.split(".");
  const old = find(module.root.declarations, names);
  if (!old) return undefined;

  const { declarations } = patch.root;
  const bare = find(declarations, [lastName(path)]);
  const replacement = bare ?? find(declarations, names);
  if (replacement?.kind !== "Function") throw notDefinedIn(patch.source, path);

  const others = declarations.filter((node) => node !== bare && nameOf(node) !== names[0]);
  const edits = [{ old, node: replacement as Node }];
  const added: Node[] = [];
  for (const node of others) {
    const name = nameOf(node);
    const same = name === undefined ? undefined : find(module.root.declarations, [name]);
    if (same) edits.push({ old: same, node });
    else added.push(node);
  }

  const textOf = ({ start, end }: Node): string => patch.source.text.slice(start, end);
  let { text } = module.source;
  for (const { old, node } of edits.sort((a, b) => b.old.start - a.old.start)) {
    text = text.slice(0, old.start) + textOf(node) + text.slice(old.end);
  }
  return [text, ...added.map(textOf)].join("\n");
}
