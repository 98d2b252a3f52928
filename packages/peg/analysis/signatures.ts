/** What an action can call. Parameters are written as the types of node fields are. */

export interface Signature {
  params: string[];
  /** How many of the parameters may be left out. */
  optional?: number;
  /** The last parameter may be repeated. */
  variadic?: boolean;
}

export const SIGNATURES: ReadonlyMap<string, Signature> = new Map([
  ["is_some", { params: ["any"] }],
  ["is_none", { params: ["any"] }],
  ["unwrap_or", { params: ["any", "any"] }],
  ["equal", { params: ["any", "any"] }],
  ["unequal", { params: ["any", "any"] }],
  ["and", { params: ["flag", "flag"] }],
  ["or", { params: ["flag", "flag"] }],
  ["utf8", { params: ["text"] }],
  ["byte", { params: ["text", "number"] }],
  ["code_point", { params: ["text", "number"] }],
  ["ordinal", { params: ["text"] }],
  ["join", { params: ["text[]", "text"], optional: 1 }],
  ["replace", { params: ["text", "text", "text"] }],
  ["concat", { params: ["any"], variadic: true }],
  ["prepend_list", { params: ["any", "any"] }],
  ["make_pair", { params: ["text", "Node"] }],
  ["fold_left_ops", { params: ["Node", "pair[]"] }],
  ["nest", { params: ["Node[]", "text", "Node?"] }],
]);
