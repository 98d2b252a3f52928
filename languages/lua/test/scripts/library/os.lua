local leap_day = 951827696
print(os.date("!%Y-%m-%d %H:%M:%S %j %a %b %p %U %V %%", leap_day)) -- expect: 2000-02-29 12:34:56 060 Tue Feb PM 09 09 %
print(os.date("!%c | %x | %X | %D | %e | %Ey", 0)) -- expect: Thu Jan  1 00:00:00 1970 | 01/01/70 | 00:00:00 | 01/01/70 |  1 | 70

local fields = os.date("!*t", leap_day)
print(fields.year, fields.month, fields.day, fields.hour, fields.wday, fields.yday, fields.isdst) -- expect: 2000	2	29	12	3	60	false
print(os.time(os.date("*t", leap_day)) == leap_day, os.difftime(10, 4), math.type(os.time()), math.type(os.clock())) -- expect: true	6.0	integer	float

local overflowing = { year = 2023, month = 14, day = 30 }
os.time(overflowing)
print(overflowing.year, overflowing.month, overflowing.day, overflowing.hour) -- expect: 2024	3	1	12
print(os.setlocale(), os.setlocale("no such locale")) -- expect: C	nil

print(pcall(os.time, { year = 2000 })) -- expect: false	field 'month' missing in date table
print(pcall(os.time, { year = 2000, month = 1.5, day = 1 })) -- expect: false	field 'month' is not an integer
print(pcall(os.date, "%Q")) -- expect: false	bad argument #1 to 'os.date' (invalid conversion specifier '%Q')
