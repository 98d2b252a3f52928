/** The reader of `.zrtl`. What loads is not called, since no limit stops a plugin's code. */
import { ZyntaxRuntime } from "../../packages/embed/index.ts";
import { customSection, findCustom, joinSections, splitSections } from "../../packages/embed/plugins/sections.ts";
import { corpusOf } from "../corpus.ts";
import { mutateBytes, mutateJson, mutateText } from "../mutate.ts";
import { refusalOf, type Target } from "../target.ts";
import { LIMITS } from "./sources.ts";

export const pluginTarget: Target = {
  name: "zrtl",
  extension: ".zrtl",
  share: 0.5,

  generate(random) {
    const original = random.pick(corpusOf(".zrtl"));
    if (random.oneIn(8)) return mutateBytes(random, original);

    // The checksum is optional, and would refuse every change before the reader saw it.
    const sections = splitSections(original).filter((section) => !findCustom([section], "zrtl.crc32"));
    const at = random.below(sections.length);
    const manifest = findCustom([sections[at]], "zrtl");
    if (manifest) {
      const json = Buffer.from(manifest.body);
      const changed = random.oneIn(2) ? mutateJson(random, json.toString()) : mutateText(random, [json]);
      sections[at] = customSection("zrtl", changed);
    } else if (random.oneIn(8)) {
      sections.splice(at, 1);
    } else {
      sections[at] = { id: sections[at].id, body: mutateBytes(random, sections[at].body) };
    }
    return joinSections(sections);
  },

  check(path) {
    using runtime = new ZyntaxRuntime({ limits: LIMITS });
    return refusalOf(() => runtime.loadPlugin(path)) === undefined;
  },
};
