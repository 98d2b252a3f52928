import parser from "../../generated/wren.js";
import type { Language } from "../../packages/embed/index.ts";
import { LanguageGrammar } from "../../packages/peg/index.ts";
import { bundledImage } from "../../packages/runtime/index.ts";
import { WrenSupport } from "./host/support.ts";
import { rules } from "./rules/prepare.ts";

const wren: Language = {
  name: "wren",
  grammar: LanguageGrammar.fromGenerated(parser),
  dynamic: {
    rules,
    hasIntegers: false,
    collections: "lists and maps",
    image: () => bundledImage("wren"),
    createSupport: (realm) => new WrenSupport(realm),
  },
};

export default wren;
