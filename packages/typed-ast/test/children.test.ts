import { expect, test } from "vitest";
import { build, forEachChild, mapChildren, type Node, rewriteTree } from "../index.ts";
import { readTree } from "./read-tree.ts";

function describeNode(node: Node): string {
  const children: string[] = [];
  forEachChild(node, (child) => children.push(describeNode(child)));
  if (node.kind === "Variable") return node.name;
  return children.length === 0 ? node.kind : `${node.kind}(${children.join(" ")})`;
}

test("mapChildren replaces one level, and passes over what is absent", () => {
  const [node] = readTree("(if a (f b))").root.declarations;
  mapChildren(node, (child) => build.block(child, [child]));
  expect(describeNode(node)).toBe("If(Block(a) Block(Call(f b)))");
});

test("rewriteTree enters in order, skips what it replaces on entry, and leaves from the inside out", () => {
  const events: string[] = [];
  const result = rewriteTree(readTree("(f (! a) b)").root, {
    enter(node) {
      events.push(node.kind === "Variable" ? node.name : node.kind);
      return node.kind === "Unary" ? build.nil(node) : undefined;
    },
    leave: (node) => (node.kind === "Variable" ? build.variable(node, node.name.toUpperCase()) : node),
  });

  expect(events).toEqual(["Program", "Call", "f", "Unary", "b"]);
  expect(describeNode(result)).toBe("Program(Call(F NullLiteral B))");
});

test("rewriteTree takes a chain of any length", () => {
  const { root } = readTree(`${"(+ ".repeat(50_000)}1${" 1)".repeat(50_000)}`);
  const sum = (node: Node): Node =>
    node.kind === "Binary" && node.left.kind === "IntLiteral" ? build.integer(node, Number(node.left.value) + 1) : node;
  expect(rewriteTree(root, { leave: sum })).toMatchObject({ declarations: [{ value: "50001" }] });
});
