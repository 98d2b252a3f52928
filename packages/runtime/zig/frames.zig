//! Saved frames, as the collector's roots and as places in the source.

const rt = @import("runtime.zig");
const engine = @import("engine.zig");
const stacks = @import("stacks.zig");
const Fiber = rt.Fiber;
const gc = rt.gc;
const layout = rt.layout;
const Value = rt.Value;

pub const State = extern struct {
    /// A first segment that no fiber is using.
    spare_segment: engine.StackWord,
    root: ?*Fiber,
    /// During a switch: where to (null for the root), and whether the value is to be raised there.
    next: ?*Fiber,
    is_throwing: bool,
};

/// Saves every native frame of this call from the host, calls `run` on the empty native stack, and goes on.
pub fn whileSaved(run: *const fn () void) void {
    _ = engine.whileSaved(&callPlain, @intFromPtr(run));
}

/// It goes back to the root's slot stack, since a guest fiber's grows by allocating, which the collector must not.
fn callPlain(address: usize, _: Value) Value {
    const run: *const fn () void = @ptrFromInt(address);
    const fiber = engine.running.* orelse {
        run();
        return .nil;
    };

    fiber.stacks.stack = engine.stack.*;
    engine.stack.* = engine.root_stack.*;
    engine.running.* = null;
    run();
    engine.running.* = fiber;
    engine.stack.* = fiber.stacks.stack;
    return .nil;
}

/// Only under `whileSaved`. A running fiber is found through the frame that runs it.
pub fn markRoots() void {
    const self = &rt.state.frames;
    var index: u32 = 0;
    while (engine.stackAt(index)) |each| : (index += 1) stacks.markContents(each);

    gc.markObject(self.root);
    gc.markObject(self.next);
    gc.markWords(layout.Address.raisedIn, layout.Address.raisedIn + @sizeOf(usize));
    stacks.markIdle();
}

/// 0 if `whileSaved` reaches every guest frame. Otherwise it names the call of a host function that is in the way.
pub inline fn hiddenBy() u32 {
    return engine.hidden_by.*;
}

/// A call that is under way. Inlined calls count, and those of images and preludes do not.
pub const Frame = struct { function: *rt.String, file: *rt.String, line: u32 };

/// Level 0 is the innermost frame of the running fiber.
pub fn caller(level: u32) ?Frame {
    return describe(engine.findFrame(engine.running.*, level, false));
}

const Remembered = struct { site: ?*const rt.Site = null, era: u32 = 0, frame: Frame = undefined };

/// By the address of a site. It keeps nothing alive, so an entry lasts only until the next collection or reload.
var remembered = [_]Remembered{.{}} ** 61;

/// `caller(0)`, for the code of a site in a function that traces show. Only the first asking saves the frames.
pub fn callerAt(site: *const rt.Site) ?Frame {
    const entry = &remembered[@intFromPtr(site) % remembered.len];
    if (entry.site == site and entry.era == era()) return entry.frame;

    const frame = caller(0) orelse return null;
    entry.* = .{ .site = site, .era = era(), .frame = frame };
    return frame;
}

inline fn era() u32 {
    return rt.state.gc.collections +% rt.state.revision;
}

/// `caller`, where each `errors.catching` that is under way is a level too, and has no frame.
pub fn callerAmongCatchers(level: u32) ?Frame {
    return describe(engine.findFrame(engine.running.*, level, true));
}

/// For any fiber. One that has failed still has the frames that it failed in.
pub fn callerIn(fiber: *const Fiber, level: u32) ?Frame {
    return describe(engine.findFrame(unlessRoot(fiber), level, false));
}

/// How many levels `callerIn` has for it.
pub fn depthOf(fiber: *const Fiber) u32 {
    return @intCast(-engine.findFrame(unlessRoot(fiber), ~@as(u32, 0), false));
}

fn unlessRoot(fiber: *const Fiber) ?*const Fiber {
    return if (fiber == rt.state.frames.root) null else fiber;
}

fn describe(line: i32) ?Frame {
    if (line <= 0) return null;
    return .{ .function = frameText(false), .file = frameText(true), .line = @intCast(line) };
}

fn frameText(is_file: bool) *rt.String {
    const text = rt.Bytes.create(engine.frameText(is_file, undefined, 0)).slice();
    _ = engine.frameText(is_file, text.ptr, text.len);
    return rt.String.create(text);
}
