import { nearMisses, suggest } from "../diagnostics/index.ts";
import { packagePath, readText, writeStderr, writeStdout } from "../platform/index.ts";
import { type Command, CommandLine, UsageError } from "./command.ts";
import { check } from "./commands/check.ts";
import { compile } from "./commands/compile.ts";
import { inspect } from "./commands/inspect.ts";
import { run } from "./commands/run.ts";
import { test } from "./commands/test.ts";
import { reportFailure, Status } from "./failure.ts";
import { commandHelp, generalHelp } from "./help.ts";

const COMMANDS: Command[] = [run, test, check, compile, inspect];

/** Runs the `zyntax` command on the words after its name, and returns the exit status. */
export async function main(words: string[]): Promise<number> {
  try {
    return await dispatch(words);
  } catch (error) {
    return reportFailure(error);
  }
}

function dispatch([name, ...rest]: string[]): number | Promise<number> {
  if (name === undefined) {
    writeStderr(generalHelp(COMMANDS));
    return Status.usage;
  }

  if (name === "--version" || name === "-v") return show(`${version()}\n`);
  if (name === "--help" || name === "-h") return show(generalHelp(COMMANDS));
  if (name === "help") return show(rest.length > 0 ? commandHelp(find(rest[0])) : generalHelp(COMMANDS));

  const command = find(name);
  const line = new CommandLine(command, rest);

  return line.wantsHelp ? show(commandHelp(command)) : command.execute(line);
}

function find(name: string): Command {
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command) return command;

  const names = COMMANDS.map((candidate) => candidate.name);
  const misses = /\.\w+$/.test(name) ? [`run ${name}`] : nearMisses(name, names);

  throw new UsageError(`there is no command '${name}'${suggest(misses)}`);
}

function show(text: string): number {
  writeStdout(text);

  return Status.success;
}

function version(): string {
  return (JSON.parse(readText(packagePath("package.json"))) as { version: string }).version;
}
