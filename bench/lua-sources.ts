/** Lua sources of any size, for timing loads. Each prints "loaded" at its end. */

interface Form {
  before: string;
  piece(n: number): string;
  after: string;
}

const FORMS = {
  /** A library, which only defines its functions. */
  functions: {
    before: "local M = {}\n",
    piece: (n) => `function M.score${n}(items, limit)
  local total = 0
  for index, item in ipairs(items) do
    if item.weight > limit and item.name ~= "item ${n}" then
      total = total + item.weight * ${n} - index
    end
  end
  return total, string.format("%d of %d", total, #items)
end
`,
    after: "",
  },
  /** A file of data. */
  table: {
    before: "local data = {\n",
    piece: (n) => `  { id = ${n}, name = "item ${n}", weight = ${n}.5, tags = { "a", "b${n % 50}" } },\n`,
    after: "}\n",
  },
  /** A script, all of which runs once. */
  statements: {
    before: "local seen, total = {}, 0\n",
    piece: (n) =>
      `seen["key ${n}"] = total\nif total % 7 == 3 then total = total + ${n} else total = math.max(total - 1, 3) end\n`,
    after: "",
  },
} satisfies Record<string, Form>;

export type LuaForm = keyof typeof FORMS;

export const LUA_FORMS = Object.keys(FORMS) as LuaForm[];

export function luaSource(form: LuaForm, bytes: number): string {
  const { before, piece, after } = FORMS[form];
  let text = before;
  for (let n = 1; text.length < bytes; n++) text += piece(n);
  return `${text}${after}print("loaded")\n`;
}
