/**
 * The optimiser's thread. It orders the requests, and hands each to Binaryen in a process of its own where it can.
 *
 * Binaryen is WebAssembly too. In the host's process, V8 would soon optimise Binaryen's own huge functions on every
 * core, which slows the guest, and an exit would wait up to half a second for that work. Only a V8 flag stops it, and
 * we set none on the host.
 */
import { startService, type ThreadLink } from "../../platform/index.ts";
import { createService } from "./binaryen.ts";
import { type FromWorker, type OptimizeRequest, type ToWorker, WORKER } from "./protocol.ts";

export { createService };

/** V8's optimiser spends seconds of CPU on Binaryen to make it about a fifth faster, so it is left out. */
const V8_FLAGS = ["--no-wasm-dynamic-tiering", "--no-wasm-tier-up", "--wasm-lazy-validation"];

interface Waiting {
  request: OptimizeRequest;
  urgent: boolean;
}

/** Any failure ends the thread, and Binaryen with it. */
export async function main(link: ThreadLink<ToWorker, FromWorker>): Promise<void> {
  const optimize =
    (await startService<OptimizeRequest, Uint8Array<ArrayBuffer>>(WORKER, V8_FLAGS)) ?? (await createService());
  const queue = new Map<number, Waiting>();

  for (;;) {
    if (queue.size === 0) accept(queue, await link.next());
    for (let message = link.take(); message; message = link.take()) accept(queue, message);

    const next = [...queue].find(([, waiting]) => waiting.urgent) ?? queue.entries().next().value;
    if (!next) continue;

    const [id, { request }] = next;

    queue.delete(id);
    link.send({ kind: "started", id });
    link.send({ kind: "finished", id, bytes: await optimize(request) });
  }
}

function accept(queue: Map<number, Waiting>, message: ToWorker): void {
  switch (message.kind) {
    case "optimize":
      queue.set(message.id, { request: message.request, urgent: false });
      return;
    case "hurry": {
      const waiting = queue.get(message.id);
      if (waiting) waiting.urgent = true;
      return;
    }
    case "cancel":
      queue.delete(message.id);
      return;
  }
}
