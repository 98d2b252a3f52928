/** Rules for files, structs, enums, unions and the declarations in them. */
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { visit } from "./expressions.ts";
import { declareLocal, forgetLocals, rejectPrimitive, scoped } from "./names.ts";
import { ABANDONED, type Walk } from "./walk.ts";

type Shape = Pick<NodeOf<"Container">, "form" | "infersTag" | "backing">;

export function visitMembers(w: Walk, shape: Shape, members: Node[]): void {
  const { targets, inFunction, isComptime, inTypeOf, scope } = w;
  const localCount = w.locals.length;
  const depth = w.containers.push(collectDeclarations(w, shape.form, members));
  checkFieldOrder(w, members);
  visit(w, shape.backing);

  for (const member of members) {
    w.targets = [];
    w.inFunction = false;
    w.isComptime = true;
    w.inTypeOf = false;
    try {
      visitMember(w, shape, member);
    } catch (error) {
      // What was skipped may have used an outer local, so only a file goes on with its next declaration.
      if (error !== ABANDONED || depth > 1) throw error;
      forgetLocals(w, localCount);
      w.containers.length = depth;
    }
  }

  w.containers.pop();
  Object.assign(w, { targets, inFunction, isComptime, inTypeOf, scope });
}

function collectDeclarations(w: Walk, form: string, members: Node[]): Map<string, Node> {
  const declarations = new Map<string, Node>();
  const names = new Map<string, Node>();
  for (const member of members) {
    if (member.kind !== "Let" && member.kind !== "Function" && member.kind !== "Field") continue;
    if (member.name === null) continue;

    const first = names.get(member.name);
    if (first) {
      const note = { at: w.nameAt(member), message: "duplicate name here" };
      w.report(w.nameAt(first), `duplicate ${form} member name '${member.name}'`, note);
    }
    names.set(member.name, member);
    if (member.kind !== "Field") declarations.set(member.name, member);
  }
  return declarations;
}

function checkFieldOrder(w: Walk, members: Node[]): void {
  const first = members.findIndex((member) => member.kind === "Field");
  const last = members.findLastIndex((member) => member.kind === "Field");
  const between = members.slice(first + 1, Math.max(last, 0)).find((member) => member.kind !== "Field");
  if (between) w.report(between.start, "declarations are not allowed between container fields");
}

function visitMember(w: Walk, shape: Shape, member: Node): void {
  if (member.kind === "Let" || member.kind === "Function") {
    if (member.name !== "_") rejectPrimitive(w, member.name, member);
    const local = w.visible.get(member.name);
    if (local) {
      const note = { at: w.nameAt(local.node), message: "previous declaration here" };
      w.fail(w.nameAt(member), `declaration '${member.name}' shadows ${local.kind} from outer scope`, note);
    }
  }

  if (member.kind === "Function") {
    visitFunction(w, member);
  } else if (member.kind === "Field") {
    visitField(w, shape, member);
  } else if (member.kind === "Let") {
    if (!member.value) w.fail(member.start, "variables must be initialized");
    for (const part of [member.type, member.alignment, member.value]) visit(w, part);
  } else if (member.kind === "Test") {
    visitTest(w, member);
  } else if (member.kind === "Mixin") {
    visit(w, member.namespace);
  } else if (member.kind === "Comptime") {
    visit(w, member.body);
  }
}

function visitField(w: Walk, { form, infersTag, backing }: Shape, field: NodeOf<"Field">): void {
  if (form === "opaque") w.fail(field.start, "opaque types cannot have fields");
  if (form === "enum" && field.type) w.fail(field.type.start, "enum fields do not have types");
  if (form === "union" && !field.type && !infersTag && !backing) w.fail(field.start, "union field missing type");
  if (field.isComptime && !field.value) w.fail(field.start, "comptime field without default initialization value");
  for (const part of [field.type, field.alignment, field.value]) visit(w, part);
}

function visitFunction(w: Walk, node: NodeOf<"Function">): void {
  const { body, params, returnType } = node;
  if (!body) {
    const isExtern = /\bextern\b/.test(w.source.text.slice(node.start, w.nameAt(node)));
    if (!isExtern) w.fail(node.start, "non-extern function has no body");
    for (const param of params) visit(w, param.type);
    visit(w, returnType);
    return;
  }

  scoped(w, () => {
    for (const param of params) {
      if (param.type?.kind === "Unsupported" && param.name === null) continue;
      if (param.name === null) w.fail(param.start, "missing parameter name");
      visit(w, param.type);
      if (param.name !== "_") declareLocal(w, param.name, "function parameter", param);
    }
    visit(w, returnType);
    markAttributeUses(w, node, returnType);
    visitBody(w, body);
  });
}

/** The tree leaves out `callconv(…)` and `align(…)`, which may be a name's only use. */
function markAttributeUses(w: Walk, node: NodeOf<"Function">, returnType: Node | null): void {
  const text = w.source.text.slice(node.params.at(-1)?.end ?? node.start, returnType?.start);
  if (!/\b(?:callconv|align|addrspace|linksection)\b/.test(text)) return;
  for (const word of text.match(/(?<![.\w])\w+/g) ?? []) {
    const local = w.visible.get(word);
    if (local) local.isUsed = true;
  }
}

function visitTest(w: Walk, node: NodeOf<"Test">): void {
  const isNamedAfterLocal = node.name !== null && !w.source.text.slice(node.start, node.body.start).includes('"');
  const local = isNamedAfterLocal ? w.visible.get(node.name as string) : undefined;
  if (local) local.isUsed = true;
  visitBody(w, node.body);
}

function visitBody(w: Walk, body: Node): void {
  w.inFunction = true;
  w.isComptime = false;
  visit(w, body);
}
