//! The table that leads from a hash to the position of an entry: linear probing, at most half full.

const Index = @This();

/// A position plus one, or zero for an empty slot. The length is zero or a power of two.
slots: []u32 = &.{},

pub fn home(self: Index, hash: u32) usize {
    return hash & (self.slots.len -% 1);
}

pub fn after(self: Index, slot: usize) usize {
    return (slot +% 1) & (self.slots.len -% 1);
}

fn seek(self: Index, hash: u32, content: usize) usize {
    var slot = self.home(hash);
    while (self.slots[slot] != content) slot = self.after(slot);
    return slot;
}

pub fn add(self: Index, hash: u32, position: usize) void {
    self.slots[self.seek(hash, 0)] = @intCast(position + 1);
}

pub fn renumber(self: Index, hash: u32, from: usize, to: usize) void {
    self.slots[self.seek(hash, from + 1)] = @intCast(to + 1);
}

/// Closes the gap by moving back each later slot that a search would otherwise miss.
pub fn remove(self: Index, hashes: []const u32, position: usize) void {
    const mask = self.slots.len - 1;
    var gap = self.seek(hashes[position], position + 1);
    var slot = self.after(gap);
    while (self.slots[slot] != 0) : (slot = self.after(slot)) {
        const displacement = (slot -% self.home(hashes[self.slots[slot] - 1])) & mask;
        if (displacement < (slot -% gap) & mask) continue;
        self.slots[gap] = self.slots[slot];
        gap = slot;
    }
    self.slots[gap] = 0;
}

pub fn rebuild(self: Index, hashes: []const u32) void {
    @memset(self.slots, 0);
    for (hashes, 0..) |hash, position| self.add(hash, position);
}
