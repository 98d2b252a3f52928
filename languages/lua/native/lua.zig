//! What Lua's libraries are written with. A native is `fn (Call) Value`, and gives no or several results through
//! `rt.transfer`. Arguments count from 0 here, and from 1 in messages.

const arguments = @import("arguments.zig");
pub const checkAny = arguments.checkAny;
pub const checkFunction = arguments.checkFunction;
pub const checkInteger = arguments.checkInteger;
pub const checkNumber = arguments.checkNumber;
pub const checkOption = arguments.checkOption;
pub const checkString = arguments.checkString;
pub const checkTable = arguments.checkTable;
pub const optInteger = arguments.optInteger;
pub const optString = arguments.optString;
pub const argError = arguments.argError;
pub const typeError = arguments.typeError;

const messages = @import("messages.zig");
pub const fail = messages.fail;
pub const typeName = messages.typeName;

const conversions = @import("conversions.zig");
pub const addNumber = conversions.addNumber;
pub const floatToInteger = conversions.floatToInteger;
pub const isNumber = conversions.isNumber;
pub const toFloat = conversions.toFloat;
pub const toInteger = conversions.toInteger;
pub const toNumber = conversions.toNumber;
pub const addText = @import("text.zig").addText;
pub const toText = @import("text.zig").toText;

const calling = @import("calling.zig");
pub const call = calling.call;
pub const call1 = calling.call1;
pub const callGathered = calling.callGathered;

const indexing = @import("indexing.zig");
pub const index = indexing.index;
pub const setIndex = indexing.setIndex;
pub const length = indexing.length;

pub const arithmetic = @import("arithmetic.zig").ofNumbers;
pub const equals = @import("comparison.zig").equals;
pub const lessThan = @import("comparison.zig").lessThan;

const metatables = @import("metatables.zig");
pub const metafield = metatables.metafield;
pub const metatableOf = metatables.metatableOf;
pub const setMetatable = metatables.setMetatable;
pub const setStringMetatable = metatables.setStringMetatable;
pub const newUserdata = metatables.newUserdata;
pub const payloadOf = metatables.payloadOf;

const natives = @import("natives.zig");
pub const addFunctions = natives.addFunctions;
pub const nameOf = natives.nameOf;
pub const newFunction = natives.newFunction;
pub const newLibrary = natives.newLibrary;
pub const setField = natives.setField;

pub const globals = @import("state.zig").globals;
pub const registry = @import("state.zig").registry;
pub const loaded = @import("state.zig").loaded;
pub const start = @import("state.zig").start;
/// Runs every finaliser that is still to run.
pub const finish = @import("runtime").lifetimes.finalizeAll;

const closing = @import("closing.zig");
pub const callFromHost = closing.callFromHost;
pub const closeAfterHostCall = closing.closeAfterHostCall;
pub const protectedCall = closing.protectedCall;
