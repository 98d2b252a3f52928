/** The optimiser's thread: the only code that imports Binaryen. */
import type Binaryen from "binaryen";
import type { ThreadLink } from "../../platform/index.ts";
import type { FromWorker, OptimizeRequest, ToWorker } from "./protocol.ts";

/** With what Binaryen's declarations leave out. */
type Api = typeof Binaryen & {
  readBinary(bytes: Uint8Array, features: number): Binaryen.Module;
  getExceptionMessage(exception: unknown): [type: string, message: string];
};

interface Waiting {
  request: OptimizeRequest;
  urgent: boolean;
}

/** Any failure ends the thread, since Binaryen's heap cannot be trusted after one. */
export async function main(link: ThreadLink<ToWorker, FromWorker>): Promise<void> {
  const complaints = captureConsole();
  const binaryen = (await import("binaryen")).default as Api;
  const queue = new Map<number, Waiting>();

  for (;;) {
    if (queue.size === 0) accept(queue, await link.next());
    for (let message = link.take(); message; message = link.take()) accept(queue, message);

    const next = [...queue].find(([, waiting]) => waiting.urgent) ?? queue.entries().next().value;
    if (!next) continue;

    const [id, { request }] = next;
    queue.delete(id);
    complaints.length = 0;
    link.send({ kind: "started", id });

    try {
      link.send({ kind: "finished", id, bytes: optimize(binaryen, request) });
    } catch (error) {
      throw new Error(complaints[0] ?? describe(binaryen, error));
    }
  }
}

/** Binaryen prints why it fails. That belongs in our one warning, not on the host's terminal. */
function captureConsole(): string[] {
  const lines: string[] = [];
  const capture = (line: unknown) => void lines.push(String(line));

  Object.assign(console, { log: capture, warn: capture, error: capture });
  return lines;
}

/** A C++ exception arrives as a bare pointer in an object. */
function describe(binaryen: Api, error: unknown): string {
  return ((error as Error).message ?? binaryen.getExceptionMessage(error)[1]).trim();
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

/** What Node 20 runs without flags. Given more, Binaryen writes instructions and types that it rejects. */
function features({ Features }: Api): number {
  return (
    Features.MutableGlobals |
    Features.NontrappingFPToInt |
    Features.SignExt |
    Features.SIMD128 |
    Features.BulkMemory |
    Features.BulkMemoryOpt |
    Features.Multivalue |
    Features.TailCall |
    Features.ReferenceTypes |
    Features.ExceptionHandling
  );
}

function optimize(binaryen: Api, request: OptimizeRequest): Uint8Array<ArrayBuffer> {
  binaryen.setOptimizeLevel(request.level);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(request.keepNames ?? false);
  binaryen.setLowMemoryUnused(request.lowMemoryUnused ?? false);

  const module = binaryen.readBinary(request.bytes, features(binaryen));

  if (request.passes) module.runPasses(request.passes);
  else module.optimize();

  const bytes = new Uint8Array(module.emitBinary());
  module.dispose();
  return bytes;
}
