import type { Rolldown } from "tsdown";

/** One other character makes V8 decode a whole file and hold it at two bytes each, which costs a start milliseconds. */
export function asciiOnly(): Rolldown.Plugin {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

  return {
    name: "ascii-only",

    generateBundle(_, files) {
      for (const file of Object.values(files)) {
        if (file.type === "chunk") file.code = file.code.replace(/[\u0080-\uffff]/g, escaped);
      }
    },
  };
}
