//! Dates as people write them.

use jiff::civil::Date;

/// Which comes first in a date such as `1/2/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// `31/01/2026`
    DayFirst,
    /// `01/31/2026`
    MonthFirst,
}

/// A date and a time of day.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Moment {
    pub date: Date,
    /// Since the date's start, less any offset from UTC.
    pub seconds: f64,
}

pub(in crate::engine) const EPOCH: Date = Date::constant(1970, 1, 1);
pub(in crate::engine) const SECONDS_IN_DAY: f64 = 86_400.0;

impl Moment {
    pub fn day_number(self) -> i64 {
        self.date.duration_since(EPOCH).as_hours() / 24
    }

    /// Seconds since [`EPOCH`].
    pub fn instant(self) -> f64 {
        self.day_number() as f64 * SECONDS_IN_DAY + self.seconds
    }
}

/// A text that is a date in at least one order.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Written {
    day_first: Option<Date>,
    month_first: Option<Date>,
    seconds: f64,
    pub has_dots: bool,
    /// Such as `1.2.10`.
    pub may_be_version: bool,
}

impl Written {
    pub fn read(text: &str) -> Option<Written> {
        const LONGEST: usize = 64;
        let mut rest = Rest(Some(text.trim()).filter(|text| text.len() <= LONGEST)?);
        let first = rest.part()?;
        let divider = rest.divider()?;
        let second = rest.part()?;
        let second_divider = rest.divider()?;
        let third = rest.part()?;
        let seconds = rest.time()?;

        let in_any_order = |date| (date, date);
        let (day_first, month_first) = match (month_named(first), month_named(second)) {
            (Some(month), _) => in_any_order(date(third, Some(month), second)),
            (_, Some(month)) if first.len() == 4 => in_any_order(date(first, Some(month), third)),
            (_, Some(month)) => in_any_order(date(third, Some(month), first)),
            _ if divider != second_divider || !matches!(divider, "-" | "/" | "." | ". ") => {
                return None;
            }
            _ if first.len() == 4 => in_any_order(date(first, small(second), third)),
            _ => (date(third, small(second), first), date(third, small(first), second)),
        };
        day_first.or(month_first)?;
        let has_dots = divider.starts_with('.');
        let is_short = first.len() <= 2 && third.len() == 2 && first.len().min(second.len()) == 1;
        let may_be_version = has_dots && is_short && small(second).is_some() && seconds.is_none();
        let seconds = seconds.unwrap_or(0.0);
        Some(Written { day_first, month_first, seconds, has_dots, may_be_version })
    }

    /// The order in which alone this is a date.
    pub fn only_order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// Whether it is two different dates.
    pub fn is_ambiguous(self) -> bool {
        self.only_order().is_none() && self.day_first != self.month_first
    }

    pub fn in_order(self, order: DateOrder) -> Option<Moment> {
        let date = if order == DateOrder::DayFirst { self.day_first } else { self.month_first };
        date.map(|date| Moment { date, seconds: self.seconds })
    }
}

/// What the dates that can be read only one way say about the order of the others.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::engine) struct Evidence {
    day_first: bool,
    month_first: bool,
}

impl Evidence {
    pub fn weigh(&mut self, text: &str) {
        let order = Written::read(text).and_then(Written::only_order);
        self.day_first |= order == Some(DateOrder::DayFirst);
        self.month_first |= order == Some(DateOrder::MonthFirst);
    }

    pub fn is_empty(self) -> bool {
        !self.day_first && !self.month_first
    }

    /// There is none if the dates disagree.
    pub fn order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }
}

fn date(year: &str, month: Option<i8>, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        (2, year @ 69..) => 1900 + year,
        (2, year) => 2000 + year,
        _ => return None,
    };
    Date::new(year, month?, small(day)?).ok()
}

/// A number of one or two digits.
fn small(digits: &str) -> Option<i8> {
    digits.parse().ok().filter(|_| digits.len() <= 2)
}

/// An English month, or at least its first three letters.
fn month_named(word: &str) -> Option<i8> {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    if word.len() < 3 || word.as_bytes()[0].is_ascii_digit() {
        return None;
    }
    let begins =
        |name: &str| name.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    MONTHS.split(' ').position(begins).map(|index| index as i8 + 1)
}

/// What is left of a text that is being scanned.
struct Rest<'a>(&'a str);

impl<'a> Rest<'a> {
    fn take(&mut self, wanted: impl Fn(&u8) -> bool) -> Option<&'a str> {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.bytes().take_while(wanted).count());
        (!taken.is_empty()).then_some(taken)
    }

    fn eat(&mut self, any_of: &[char]) -> bool {
        self.0.strip_prefix(any_of).map(|rest| self.0 = rest).is_some()
    }

    fn part(&mut self) -> Option<&'a str> {
        self.take(u8::is_ascii_digit).or_else(|| self.take(u8::is_ascii_alphabetic))
    }

    fn divider(&mut self) -> Option<&'a str> {
        self.take(|byte| b"-/., ".contains(byte)).filter(|divider| divider.len() <= 2)
    }

    /// The seconds that all the rest spells, which may be nothing: ` 9:15 pm`, `T10:00:00.5+01:00`.
    fn time(&mut self) -> Option<Option<f64>> {
        if self.0.is_empty() {
            return Some(None);
        }
        self.take(|byte| b"T, ".contains(byte))?;
        let mut hour = self.below(25)?;
        self.eat(&[':']).then_some(())?;
        let mut seconds = 60.0 * self.below(60)?;
        if self.eat(&[':']) {
            seconds += self.below(61)?;
            if self.eat(&['.', ',']) {
                let digits = self.take(u8::is_ascii_digit)?;
                seconds += digits.parse::<f64>().ok()? / 10_f64.powi(digits.len() as i32);
            }
        }
        self.0 = self.0.trim_start();
        for (half, start) in [("am", 0.0), ("pm", 12.0)] {
            if self.0.get(..2).is_some_and(|it| it.eq_ignore_ascii_case(half)) && hour <= 12.0 {
                hour = hour % 12.0 + start;
                self.0 = self.0[2..].trim_start();
            }
        }
        let offset = self.zone()?;
        self.0.is_empty().then_some(Some(3600.0 * hour + seconds - offset))
    }

    /// The seconds by which a zone is ahead of UTC. A name alone counts as 0.
    fn zone(&mut self) -> Option<f64> {
        if self.take(u8::is_ascii_uppercase).is_some_and(|name| name.len() > 4) {
            return None;
        }
        let sign = if self.0.starts_with('-') { -1.0 } else { 1.0 };
        if !self.eat(&['+', '-']) {
            return Some(0.0);
        }
        let digits = self.take(u8::is_ascii_digit).filter(|digits| digits.len() <= 4)?;
        let (hours, minutes) = digits.split_at(digits.len().min(2));
        let minutes =
            if self.eat(&[':']) { self.below(60)? } else { minutes.parse().unwrap_or(0.0) };
        Some(sign * (3600.0 * hours.parse::<f64>().ok()? + 60.0 * minutes))
    }

    fn below(&mut self, limit: i8) -> Option<f64> {
        small(self.take(u8::is_ascii_digit)?).filter(|&number| number < limit).map(f64::from)
    }
}
