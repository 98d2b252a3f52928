//! What the runtime shares with the engine. packages/wasm-backend/abi.ts explains each part.

const layout = @import("layout");
const expectLayout = @import("compiler.zig").expectLayout;
const Fiber = @import("fiber.zig").Fiber;
const Value = @import("value.zig").Value;

pub const Signal = enum(u32) {
    none = layout.Signal.none,
    switching = layout.Signal.switching,
    raising = layout.Signal.raising,
    to_handler = layout.Signal.toHandler,
    handled = layout.Signal.handled,
};

/// What the engine can call on top of saved frames. The top one takes the result as that of its own call.
pub const Action = *const fn (context: usize, value: Value) Value;

pub extern "engine" fn unwind(signal: Signal, value: Value) Value;
pub extern "engine" fn protect(body: Action, context: usize, handler: ?Action) Value;
pub extern "engine" fn runFiber(fiber: *Fiber, action: ?Action, context: usize, value: Value) Signal;
pub extern "engine" fn whileSaved(action: Action, context: usize) Value;
pub extern "engine" fn spend(steps: u32) bool;
pub extern "engine" fn overflow(context: usize, value: Value) Value;
pub extern "engine" fn stackAt(index: u32) ?*const Stacks;
pub extern "engine" fn findFrame(fiber: ?*const Fiber, level: u32, counts_catchers: bool) i32;
pub extern "engine" fn frameText(is_file: bool, out: [*]u8, room: u32) u32;

pub const caught: Value = @enumFromInt(layout.CAUGHT);

pub const stack: *StackWord = @ptrFromInt(layout.Address.stack);
pub const root_stack: *StackWord = @ptrFromInt(layout.Address.rootStack);
pub const passed: *Value = @ptrFromInt(layout.Address.passed);
pub const raised_in: *usize = @ptrFromInt(layout.Address.raisedIn);
pub const running: *?*Fiber = @ptrFromInt(layout.Address.fiber);
pub const hidden_by: *const u32 = @ptrFromInt(layout.Address.hiddenBy);
pub const stopped_calls: *const u32 = @ptrFromInt(layout.Address.stoppedCalls);
pub const depth_limit: *const u32 = @ptrFromInt(layout.Address.depthLimit);
pub const captured_start: *const usize = @ptrFromInt(layout.Address.captured);
pub const captured_end: *const usize = @ptrFromInt(layout.Address.unwindCursor);
pub const waiting: *usize = @ptrFromInt(layout.Address.waiting);
pub const room: *const i32 = @ptrFromInt(layout.Address.room);
pub const make_room: *Action = @ptrFromInt(layout.Address.makeRoom);
pub const add_segment: *Action = @ptrFromInt(layout.Address.addSegment);

/// A place in a slot stack. Where its room ends lies the word for the start of the next segment.
pub const StackWord = packed struct(u64) {
    address: u32 = 0,
    room: u32 = 0,

    pub inline fn link(self: StackWord) *StackWord {
        return @ptrFromInt(self.address + self.room);
    }
};

/// A fiber's saved frames and its slot stack.
pub const Stacks = extern struct {
    top: usize,
    end: usize,
    base: usize,
    frame_count: u32,
    stack: StackWord,
    first_segment: StackWord,
};

pub const SavedFrame = extern struct {
    resumer: usize,
    point: u32,
    size: u32,
    padding: u32,

    pub inline fn at(address: usize) *SavedFrame {
        return @ptrFromInt(address);
    }

    /// A word in the record of its function's version.
    pub inline fn codeField(self: *const SavedFrame, offset: usize) *usize {
        return @ptrFromInt((self.resumer & ~@as(usize, layout.CodeField.size - 1)) + offset);
    }
};

/// The frame of `protect`.
pub const Catcher = extern struct { frame: SavedFrame, stack: StackWord, context: usize, handler: ?Action };

comptime {
    expectLayout(Stacks, layout.FiberField);
    expectLayout(SavedFrame, layout.FrameField);
    expectLayout(Catcher, layout.CatcherField);
}
