import type { ChildProcess } from "node:child_process";
import { importCode, type OwnModule } from "./own-modules.ts";
import { baseName } from "./paths.ts";

/** Takes one request at a time. */
export type Service<Request, Reply> = (request: Request) => Promise<Reply>;

type Message<Reply> = { reply: Reply } | { failure: string };

/** The process's only handle is its channel, so it ends when its owner does. An empty reply says that it is ready. */
const bootstrap = (module: OwnModule): string => `
process.on("disconnect", () => process.exit());
${importCode(module)}.then((module) => module.createService()).then((serve) => {
  process.on("message", (request) => serve(request).then(
    (reply) => process.send({ reply }),
    (error) => process.send({ failure: error.message }),
  ));
  process.send({ reply: undefined });
});
`;

/**
 * Runs the service that a module's `createService` makes in a Node process of its own, under the given V8 flags.
 * `undefined` means that there can be no such process here.
 */
export async function startService<Request extends object, Reply>(
  module: OwnModule,
  flags: string[],
): Promise<Service<Request, Reply> | undefined> {
  // In Electron or a single executable, `execPath` is the host's application.
  if (!/^node(js)?(\.exe)?$/i.test(baseName(process.execPath))) return undefined;

  try {
    const child = process
      .getBuiltinModule("node:child_process")
      .spawn(process.execPath, [...flags, "-e", bootstrap(module)], {
        stdio: ["ignore", "ignore", "ignore", "ipc"],
        // Node reads these certificates at every start, and the service has no use for them.
        env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
        serialization: "advanced",
        windowsHide: true,
      });
    const nextReply = listen<Reply>(child);

    await nextReply();

    return (request) => {
      child.send(request);
      return nextReply();
    };
  } catch {
    return undefined;
  }
}

function listen<Reply>(child: ChildProcess): () => Promise<Reply> {
  let deliver: (message: Message<Reply>) => void = () => {};
  let death: Message<Reply> | undefined;

  const die = (failure: string): void => {
    death ??= { failure };
    deliver(death);
  };

  child.on("message", (message: Message<Reply>) => deliver(message));
  child.on("error", (error) => die(error.message));
  child.on("exit", (status, signal) => die(`its process ended with ${signal ?? `status ${status}`}`));

  return () =>
    new Promise((resolve, reject) => {
      deliver = (message) => ("failure" in message ? reject(new Error(message.failure)) : resolve(message.reply));
      if (death) deliver(death);
    });
}
