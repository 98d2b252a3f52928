import type { Command, Option } from "./command.ts";

function table(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));

  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}

function spell(name: string, { value, short }: Option): string {
  const flags = short ? `-${short}, --${name}` : `--${name}`;
  if (!value) return flags;

  return `${flags} ${typeof value === "string" ? value : value.join("|")}`;
}

export function generalHelp(commands: Command[]): string {
  return [
    "Usage: zyntax COMMAND [OPTION]... FILE",
    "",
    "Compiles a program to WebAssembly and runs it. The file's extension chooses the language.",
    "",
    "Commands:",
    ...table(commands.map(({ name, summary }) => [name, summary])),
    "",
    "Options:",
    ...table([
      ["-h, --help", "Show this, or after a command, its options"],
      ["-v, --version", "Show the version"],
    ]),
    "",
    "Exit status: 0 success, 64 usage, 65 does not compile, 66 no such file, 70 runtime error or limit.",
    "",
  ].join("\n");
}

export function commandHelp({ name, summary, operands, options }: Command): string {
  return [
    `Usage: zyntax ${name} [OPTION]... ${operands}`,
    "",
    `${summary}.`,
    "",
    "Options:",
    ...table(Object.entries(options).map(([flag, option]) => [spell(flag, option), option.help])),
    "",
  ].join("\n");
}
