import { nearMisses, suggest } from "../diagnostics/index.ts";

export interface Option {
  /** The placeholder in help, or the list of allowed values. A switch has neither. */
  value?: string | readonly string[];
  repeatable?: boolean;
  /** A letter that stands for it after one dash. */
  short?: string;
  help: string;
}

export interface Command {
  name: string;
  summary: string;
  /** `FILE [ARG]...` ends the options at the file, so that the rest belongs to the script. */
  operands: "FILE" | "FILE..." | "FILE [ARG]...";
  options: Record<string, Option>;
  /** Returns the exit status. */
  execute(line: CommandLine): number | Promise<number>;
}

export class UsageError extends Error {
  override name = "UsageError";
}

/** A command's arguments, checked against its description. */
export class CommandLine {
  readonly operands: string[] = [];
  readonly wantsHelp: boolean = false;
  readonly #values = new Map<string, string[]>();

  constructor(command: Command, words: string[]) {
    const rest = [...words];

    for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
      if (word === "--help" || word === "-h") {
        this.wantsHelp = true;
        return;
      }

      if (word === "--") this.operands.push(...rest.splice(0));
      else if (word.startsWith("-")) this.#readOption(command, word, rest);
      else this.operands.push(word, ...(command.operands === "FILE [ARG]..." ? rest.splice(0) : []));
    }

    if (this.operands.length === 0) throw new UsageError(`${command.name} needs a file`);
    if (command.operands === "FILE" && this.operands.length > 1) {
      throw new UsageError(`${command.name} takes one file, but was given ${this.operands.length}`);
    }
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  text(name: string): string | undefined {
    return this.#values.get(name)?.[0];
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  /** A positive whole number, in digits or as `1e6`. */
  count(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;

    const count = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : 0;
    if (count < 1 || !Number.isSafeInteger(count)) {
      throw new UsageError(`--${name} takes a positive whole number, not '${text}'`);
    }

    return count;
  }

  #readOption(command: Command, word: string, rest: string[]): void {
    const equals = word.indexOf("=");
    const flag = equals < 0 ? word : word.slice(0, equals);
    const isShort = ([, { short }]: [string, Option]) => short !== undefined && flag === `-${short}`;
    const name = flag.startsWith("--") ? flag.slice(2) : Object.entries(command.options).find(isShort)?.[0];

    if (name === undefined || !Object.hasOwn(command.options, name)) {
      const known = Object.keys(command.options).map((option) => `--${option}`);
      throw new UsageError(`${command.name} has no option '${flag}'${suggest(nearMisses(flag, known))}`);
    }

    const option = command.options[name];
    if (this.has(name) && !option.repeatable) throw new UsageError(`${flag} is given twice`);
    if (!option.value && equals >= 0) throw new UsageError(`${flag} takes no value`);

    const value = equals >= 0 ? word.slice(equals + 1) : option.value ? rest.shift() : "";
    if (value === undefined) throw new UsageError(`${flag} needs a value`);
    if (typeof option.value === "object" && !option.value.includes(value)) {
      throw new UsageError(`${flag} takes one of ${option.value.join(", ")}, not '${value}'`);
    }

    this.#values.set(name, [...this.all(name), value]);
  }
}
