import { now, type OwnModule, Thread, type ThreadEvent } from "../../platform/index.ts";
import { type FromWorker, type OptimizeRequest, type Outcome, type ToWorker, WORKER } from "./protocol.ts";

/** A start costs half a second of CPU, so a worker that dies this often with no success in between stays dead. */
const MAX_DEATHS_IN_A_ROW = 3;

/** Binaryen keeps every name and type that it has seen. Replacing the worker after this much input bounds that. */
const BYTES_PER_WORKER = 64 * 1024 * 1024;

/**
 * A worker that the system kills cannot say so, and a blocked thread gets no event. This much silence counts as a
 * death. Modules of several megabytes are optimised well within it.
 */
const SILENCE_MS = 120_000;

interface Entry {
  request: OptimizeRequest;
  settle: (outcome: Outcome) => void;
  urgent: boolean;
  awaited: boolean;
}

/** The requests in flight and the worker that serves them, which is started on need and replaced when it dies. */
export class WorkQueue {
  readonly #module: OwnModule;
  readonly #entries = new Map<number, Entry>();
  #thread: Thread<ToWorker, FromWorker> | undefined;
  #nextId = 0;
  /** The request that Binaryen is working on, which takes the blame for a death. */
  #running: number | undefined;
  #awaited = 0;
  #events = 0;
  #bytesSent = 0;
  #deaths = 0;
  #lastReason = "";

  constructor(module: OwnModule = WORKER) {
    this.#module = module;
  }

  /** `settle` is called once, perhaps before this returns, unless the request is cancelled. */
  add(request: OptimizeRequest, settle: (outcome: Outcome) => void): number {
    const id = this.#nextId++;
    // A view would be posted with all of its buffer, and the encoder may reuse that before a retry.
    const entry = {
      request: { ...request, bytes: new Uint8Array(request.bytes) },
      settle,
      urgent: false,
      awaited: false,
    };

    this.#entries.set(id, entry);
    if (this.#thread) this.#send(id, entry);
    else this.#start();

    return id;
  }

  cancel(id: number): void {
    if (this.#remove(id)) this.#thread?.send({ kind: "cancel", id });
  }

  poll(): void {
    this.#thread?.poll();
  }

  /** Blocks until the request is settled. */
  wait(id: number): void {
    this.#hurry(id);

    while (this.#thread && this.#entries.has(id)) {
      const events = this.#events;
      const start = now();

      this.#thread.wait(SILENCE_MS);
      if (this.#events === events && now() - start >= SILENCE_MS) this.#died("it stopped answering");
    }
  }

  /** Keeps the process alive until the request is settled. */
  hold(id: number): void {
    const entry = this.#entries.get(id);
    if (!entry || entry.awaited) return;

    entry.awaited = true;
    this.#awaited++;
    this.#thread?.hold(true);
    this.#hurry(id);
  }

  #hurry(id: number): void {
    const entry = this.#entries.get(id);
    if (!entry) return;

    entry.urgent = true;
    this.#thread?.send({ kind: "hurry", id });
  }

  #start(): void {
    if (this.#deaths >= MAX_DEATHS_IN_A_ROW) {
      for (const id of [...this.#entries.keys()]) this.#fail(id);
      return;
    }

    try {
      this.#thread = new Thread(this.#module, (event) => this.#receive(event));
    } catch (error) {
      this.#died((error as Error).message);
      return;
    }

    this.#thread.hold(this.#awaited > 0);
    for (const [id, entry] of this.#entries) this.#send(id, entry);
  }

  #stop(): void {
    this.#thread?.stop();
    this.#thread = undefined;
    this.#running = undefined;
    this.#bytesSent = 0;
  }

  #send(id: number, { request, urgent }: Entry): void {
    this.#bytesSent += request.bytes.length;
    this.#thread?.send({ kind: "optimize", id, request });
    if (urgent) this.#thread?.send({ kind: "hurry", id });
  }

  #receive(event: ThreadEvent<FromWorker>): void {
    this.#events++;

    if (event.kind === "death") {
      this.#died(event.reason);
    } else if (event.message.kind === "started") {
      this.#running = event.message.id;
    } else {
      this.#finished(event.message.id, event.message.bytes);
    }
  }

  #finished(id: number, bytes: Uint8Array<ArrayBuffer>): void {
    this.#running = undefined;
    this.#deaths = 0;
    this.#remove(id)?.settle({ ok: true, bytes });

    if (this.#entries.size === 0 && this.#bytesSent > BYTES_PER_WORKER) this.#stop();
  }

  #died(reason: string): void {
    const culprit = this.#running;

    this.#stop();
    this.#deaths++;
    this.#lastReason = reason;

    if (culprit !== undefined) this.#fail(culprit);
    if (this.#entries.size > 0) this.#start();
  }

  #fail(id: number): void {
    this.#remove(id)?.settle({ ok: false, reason: this.#lastReason });
  }

  #remove(id: number): Entry | undefined {
    const entry = this.#entries.get(id);

    this.#entries.delete(id);
    if (entry?.awaited && --this.#awaited === 0) this.#thread?.hold(false);

    return entry;
  }
}
