//! The parameters of a run, and which of them it asks for. Else a mistyped name would silently give the default.

use crate::report::{Report, Span, excerpt};

pub(super) struct Parameters<'a> {
    /// Names and values. The last of a name counts.
    given: &'a [(String, String)],
    /// One for each that is given.
    is_asked: Vec<bool>,
    /// The first name that was asked for and not given, and where.
    first_missing: Option<(String, Span)>,
}

impl<'a> Parameters<'a> {
    pub(super) fn new(given: &'a [(String, String)]) -> Self {
        Parameters { given, is_asked: vec![false; given.len()], first_missing: None }
    }

    pub(super) fn ask(&mut self, name: &str, at: Span) -> Option<&'a str> {
        let mut found = None;
        for ((own, value), is_asked) in self.given.iter().zip(&mut self.is_asked) {
            if own.eq_ignore_ascii_case(name) {
                *is_asked = true;
                found = Some(value.as_str());
            }
        }
        if found.is_none() {
            self.first_missing.get_or_insert_with(|| (name.to_owned(), at));
        }
        found
    }

    /// A warning if the run has taken a default, and has left a given parameter unused.
    pub(super) fn doubt(&self) -> Option<Report> {
        let (missing, at) = self.first_missing.as_ref()?;
        let unused = self.is_asked.iter().position(|is_asked| !is_asked)?;
        let unused = excerpt(&self.given[unused].0);
        let missing = excerpt(missing);
        let report = Report::new(format!("the parameter \"{unused}\" was set, but never used"));
        Some(report.at(*at).note(format!("\"{missing}\" was not set, and took its default")))
    }
}
