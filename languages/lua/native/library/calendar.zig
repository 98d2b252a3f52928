//! Dates in the Gregorian calendar, and C's `strftime` in the locale "C". A moment is in seconds since the Unix epoch.

const rt = @import("runtime");
const addDigits = @import("conversions.zig").addDigits;
const Builder = rt.Builder;

extern "system" fn zoneOffset(moment: f64) f64;
extern "system" fn standardOffset(moment: f64) f64;
extern "system" fn zoneName(moment: f64, into: [*]u8, room: u32) u32;

const hour_seconds = 3600;
const day_seconds = 24 * hour_seconds;

const weekdays = [_][]const u8{ "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday" };
const months = [_][]const u8{
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December",
};
const days_before_month = [_]u16{ 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334 };

fn isLeap(year: i64) bool {
    return @mod(year, 4) == 0 and (@mod(year, 100) != 0 or @mod(year, 400) == 0);
}

/// The day that a month starts on, counted from the epoch. Months count from 0, and may run into other years.
fn firstDayOf(start_year: i64, any_month: i64) i64 {
    const year = start_year + @divFloor(any_month, 12);
    const month: u32 = @intCast(@mod(any_month, 12));
    const last = if (month < 2) year - 1 else year;

    const leap_days_before_epoch = 477;
    const leap_days = @divFloor(last, 4) - @divFloor(last, 100) + @divFloor(last, 400) - leap_days_before_epoch;
    return (year - 1970) * 365 + leap_days + days_before_month[month];
}

fn offsetAt(moment: i64) i64 {
    return @intFromFloat(zoneOffset(@floatFromInt(moment)));
}

fn isSummerAt(moment: i64) bool {
    return zoneOffset(@floatFromInt(moment)) > standardOffset(@floatFromInt(moment));
}

/// As C's `mktime`: any field may be out of its range, and `is_summer` says how the clock was set if that is known.
pub fn momentOf(year: i64, month: i64, day: i64, hour: i64, minute: i64, second: i64, is_summer: ?bool) i64 {
    const shown = (firstDayOf(year, month - 1) + day - 1) * day_seconds + hour * hour_seconds + minute * 60 + second;

    // Around a change of the clocks, a time that comes twice or never is read by the offset from before.
    const before = offsetAt(shown - day_seconds);
    const actual = offsetAt(shown - before);
    const moment = shown - if (offsetAt(shown - actual) == actual) actual else before;

    const wanted = is_summer orelse return moment;
    if (wanted == isSummerAt(moment)) return moment;
    return shown - @as(i64, @intFromFloat(standardOffset(@floatFromInt(moment)))) - @as(i64, if (wanted) hour_seconds else 0);
}

pub const Date = struct {
    moment: i64,
    is_universal: bool,
    /// Seconds east of Greenwich.
    offset: i64,
    year: i64,
    /// These three count from 0, and a week starts on Sunday.
    month: u32,
    weekday: u32,
    day_of_year: u32,
    day: u32,
    hour: u32,
    minute: u32,
    second: u32,

    /// Null if the year is more than C can hold.
    pub fn at(moment: i64, is_universal: bool) ?Date {
        if (@abs(moment) > 1 << 57) return null;

        const offset = if (is_universal) 0 else offsetAt(moment);
        const day = @divFloor(moment + offset, day_seconds);
        const second: u32 = @intCast(@mod(moment + offset, day_seconds));

        const days_in_400_years = 146_097;
        var year = 1971 + @divFloor(day * 400, days_in_400_years);
        while (firstDayOf(year, 0) > day) year -= 1;
        if (year - 1900 != @as(i32, @truncate(year - 1900))) return null;

        var month: u32 = 11;
        while (firstDayOf(year, month) > day) month -= 1;
        return .{
            .moment = moment,
            .is_universal = is_universal,
            .offset = offset,
            .year = year,
            .month = month,
            .weekday = @intCast(@mod(day + 4, 7)),
            .day_of_year = @intCast(day - firstDayOf(year, 0)),
            .day = @intCast(day - firstDayOf(year, month) + 1),
            .hour = second / hour_seconds,
            .minute = second / 60 % 60,
            .second = second % 60,
        };
    }

    pub fn isSummer(self: *const Date) bool {
        return !self.is_universal and isSummerAt(self.moment);
    }

    /// What `%` and that letter stand for. False if they stand for nothing.
    pub fn add(self: *const Date, out: *Builder, letter: u8) bool {
        const since_monday = (self.weekday + 6) % 7;
        switch (letter) {
            'a' => out.add(weekdays[self.weekday][0..3]),
            'A' => out.add(weekdays[self.weekday]),
            'b', 'h' => out.add(months[self.month][0..3]),
            'B' => out.add(months[self.month]),
            'c' => self.addEach(out, "a b e T Y"),
            'C' => rt.numbers.addInteger(out, @divFloor(self.year, 100)),
            'd' => addTwo(out, self.day),
            'D', 'x' => self.addEach(out, "m/d/y"),
            'e' => out.print("{}{}", .{ @as([]const u8, if (self.day < 10) " " else ""), self.day }),
            'F' => self.addEach(out, "Y-m-d"),
            'g' => addTwo(out, @intCast(@mod(self.isoWeek().year, 100))),
            'G' => rt.numbers.addInteger(out, self.isoWeek().year),
            'H' => addTwo(out, self.hour),
            'I' => addTwo(out, (self.hour + 11) % 12 + 1),
            'j' => addDigits(out, self.day_of_year + 1, 10, 3),
            'm' => addTwo(out, self.month + 1),
            'M' => addTwo(out, self.minute),
            'n' => out.addByte('\n'),
            'p' => out.add(if (self.hour < 12) "AM" else "PM"),
            'r' => self.addEach(out, "I:M:S p"),
            'R' => self.addEach(out, "H:M"),
            'S' => addTwo(out, self.second),
            't' => out.addByte('\t'),
            'T', 'X' => self.addEach(out, "H:M:S"),
            'u' => rt.numbers.addInteger(out, since_monday + 1),
            'U' => addTwo(out, (self.day_of_year + 7 - self.weekday) / 7),
            'V' => addTwo(out, self.isoWeek().number),
            'w' => rt.numbers.addInteger(out, self.weekday),
            'W' => addTwo(out, (self.day_of_year + 7 - since_monday) / 7),
            'y' => addTwo(out, @intCast(@mod(self.year, 100))),
            'Y' => rt.numbers.addInteger(out, self.year),
            'z' => self.addOffset(out),
            'Z' => self.addZone(out),
            '%' => out.addByte('%'),
            else => return false,
        }
        return true;
    }

    fn addEach(self: *const Date, out: *Builder, letters: []const u8) void {
        for (letters) |letter| {
            if (!self.add(out, letter)) out.addByte(letter);
        }
    }

    fn addOffset(self: *const Date, out: *Builder) void {
        const minutes = @abs(self.offset) / 60;
        out.addByte(if (self.offset < 0) '-' else '+');
        addDigits(out, minutes / 60 * 100 + minutes % 60, 10, 4);
    }

    fn addZone(self: *const Date, out: *Builder) void {
        if (self.is_universal) return out.add("GMT");

        const room = 32;
        const length = zoneName(@floatFromInt(self.moment), out.reserve(room), room);
        out.length += @min(length, room);
    }

    /// A week starts on Monday, and belongs to the year that its Thursday is in.
    fn isoWeek(self: *const Date) struct { year: i64, number: u32 } {
        var year = self.year;
        var thursday = @as(i64, self.day_of_year) + 3 - (self.weekday + 6) % 7;
        if (thursday < 0) {
            year -= 1;
            thursday += daysIn(year);
        } else if (thursday >= daysIn(year)) {
            thursday -= daysIn(year);
            year += 1;
        }
        return .{ .year = year, .number = @intCast(@divFloor(thursday, 7) + 1) };
    }
};

fn daysIn(year: i64) i64 {
    return if (isLeap(year)) 366 else 365;
}

fn addTwo(out: *Builder, number: u32) void {
    addDigits(out, number, 10, 2);
}
