/** The host's view of the fibers that guests make. They live in the guest's heap, so nothing in them is trusted. */
import { Address, FiberField, FiberStatus, GuestFiberField } from "../../../wasm-backend/index.ts";
import type { FrameRange } from "./fiber.ts";

const NO_FRAMES: FrameRange = { start: 0, end: 0 };

/** 0 while the root is running. */
export function runningGuest(view: DataView): number {
  return guestAt(view, Address.fiber);
}

/** The fiber that a word names, or 0. */
export function guestAt(view: DataView, word: number): number {
  return asGuest(view, view.getUint32(word, true));
}

export function asGuest(view: DataView, address: number): number {
  return address >= Address.heap && address + GuestFiberField.size <= view.byteLength ? address : 0;
}

export function guestField(view: DataView, guest: number, field: number): number {
  return guest === 0 ? 0 : view.getUint32(guest + GuestFiberField.stacks + field, true);
}

/** Those in its own memory. While it runs, the host may hold newer ones. */
export function guestFrames(view: DataView, guest: number): FrameRange {
  const [start, end] = [guestField(view, guest, FiberField.top), guestField(view, guest, FiberField.end)];
  return start <= end && end <= view.byteLength ? { start, end } : NO_FRAMES;
}

/** Goes back to the root's slot stack, and returns the fiber that was running, or 0. */
export function leaveGuest(view: DataView): number {
  const guest = runningGuest(view);
  if (guest === 0) return 0;

  copyWord(view, guest + GuestFiberField.stacks + FiberField.stack, Address.stack);
  copyWord(view, Address.stack, Address.rootStack);
  view.setUint32(Address.fiber, 0, true);
  return guest;
}

export function enterGuest(view: DataView, guest: number): void {
  if (guest === 0) return;

  copyWord(view, Address.rootStack, Address.stack);
  copyWord(view, Address.stack, guest + GuestFiberField.stacks + FiberField.stack);
  view.setUint32(Address.fiber, guest, true);
}

/** Fails a fiber whose newest frames are lost, and those that wait for it. Each is changed once, so a circle ends. */
export function abandonGuest(view: DataView, running: number): void {
  for (let guest = running; guest !== 0; ) {
    const caller = guestAt(view, guest + GuestFiberField.caller);
    view.setUint8(guest + GuestFiberField.status, FiberStatus.failed);
    view.setUint32(guest + GuestFiberField.caller, 0, true);
    guest = caller !== 0 && view.getUint8(caller + GuestFiberField.status) === FiberStatus.suspended ? caller : 0;
  }
}

function copyWord(view: DataView, to: number, from: number): void {
  view.setInt32(to, view.getInt32(from, true), true);
  view.setInt32(to + 4, view.getInt32(from + 4, true), true);
}
