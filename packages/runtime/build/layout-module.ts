/** The module "layout": the numbers that compiled code, the runtime and the host agree on, as Zig declarations. */
import { Source } from "../../diagnostics/index.ts";
import { layout } from "../../hir/index.ts";
import { abi } from "../../wasm-backend/index.ts";

export function layoutModule(): Source {
  return new Source("layout.zig", [...declarations(layout, ""), ...declarations(abi, ""), ""].join("\n"));
}

/** Numbers become constants, and objects that hold any become structs. */
function declarations(holder: object, indent: string): string[] {
  return Object.entries(holder).flatMap(([name, value]: [string, unknown]) => {
    const start = `${indent}pub const @"${name}" =`;
    if (typeof value === "number" || typeof value === "bigint") return [`${start} ${value};`];
    if (typeof value !== "object" || value === null || Array.isArray(value)) return [];

    const members = declarations(value, `${indent}    `);
    return members.length === 0 ? [] : [`${start} struct {`, ...members, `${indent}};`];
  });
}
