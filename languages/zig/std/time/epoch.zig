//! Dates and times of day, from seconds since 1970.

pub const Year = u16;
pub const epoch_year = 1970;
pub const secs_per_day: u17 = 24 * 60 * 60;
pub const YearLeapKind = enum(u1) { not_leap, leap };

pub const Month = enum(u4) {
    jan = 1,
    feb,
    mar,
    apr,
    may,
    jun,
    jul,
    aug,
    sep,
    oct,
    nov,
    dec,

    pub fn numeric(self: Month) u4 {
        return @intFromEnum(self);
    }
};

pub fn isLeapYear(year: Year) bool {
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0);
}

pub fn getDaysInYear(year: Year) u9 {
    return if (isLeapYear(year)) 366 else 365;
}

pub fn getDaysInMonth(kind: YearLeapKind, month: Month) u5 {
    return switch (month) {
        .feb => if (kind == .leap) 29 else 28,
        .apr, .jun, .sep, .nov => 30,
        else => 31,
    };
}

pub const MonthAndDay = struct { month: Month, day_index: u5 };

pub const YearAndDay = struct {
    year: Year,
    day: u9,

    pub fn calculateMonthDay(self: YearAndDay) MonthAndDay {
        const kind: YearLeapKind = if (isLeapYear(self.year)) .leap else .not_leap;
        var month: Month = .jan;
        var day = self.day;
        while (day >= getDaysInMonth(kind, month)) : (month = @enumFromInt(month.numeric() + 1)) day -= getDaysInMonth(kind, month);
        return .{ .month = month, .day_index = @intCast(day) };
    }
};

pub const EpochDay = struct {
    day: u47,

    pub fn calculateYearDay(self: EpochDay) YearAndDay {
        var year: Year = epoch_year;
        var day = self.day;
        while (day >= getDaysInYear(year)) : (year += 1) day -= getDaysInYear(year);
        return .{ .year = year, .day = @intCast(day) };
    }
};

pub const DaySeconds = struct {
    secs: u17,

    pub fn getHoursIntoDay(self: DaySeconds) u5 {
        return @intCast(self.secs / 3600);
    }

    pub fn getMinutesIntoHour(self: DaySeconds) u6 {
        return @intCast(self.secs / 60 % 60);
    }

    pub fn getSecondsIntoMinute(self: DaySeconds) u6 {
        return @intCast(self.secs % 60);
    }
};

pub const EpochSeconds = struct {
    secs: u64,

    pub fn getEpochDay(self: EpochSeconds) EpochDay {
        return .{ .day = @intCast(self.secs / secs_per_day) };
    }

    pub fn getDaySeconds(self: EpochSeconds) DaySeconds {
        return .{ .secs = @intCast(self.secs % secs_per_day) };
    }
};
