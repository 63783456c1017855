//! `style = reference` and `warnings = on`, before a program or after a string.

use sprd_runtime::number::Style;

use crate::report::Diagnostic;
use crate::word::Word;

const STYLES: &str = "write `style = reference` or `style = default`";
const SWITCH: &str = "write `warnings = on` or `warnings = off`";
const OPTIONS: &str = "the options are `style = reference` and `warnings = on`";

#[derive(Default)]
pub struct Options {
    style: Option<Style>,
    warnings: Option<bool>,
}

impl Options {
    pub fn style(&self) -> Style {
        self.style.unwrap_or_default()
    }

    /// Whether to give all of `check`'s warnings. A crate that denies warnings must not get new ones unasked.
    pub fn warnings(&self) -> bool {
        self.warnings.unwrap_or(false)
    }

    /// Takes each `name = value;` from the start, and gives the rest. No cell starts like that.
    pub fn take_leading<'a>(
        &mut self,
        mut words: &'a mut [Word],
    ) -> Result<&'a mut [Word], Diagnostic> {
        while let [name, equals, rest @ ..] = &*words
            && equals.text == "="
            && name.text.starts_with(|first: char| first.is_ascii_lowercase())
        {
            let value = rest.first().unwrap_or(equals);
            self.set(name, value)?;
            let taken = match rest.get(1) {
                Some(separator) if matches!(&*separator.text, ";" | ",") => 4,
                Some(_) => return Err(Diagnostic::at(value.span, "expected `;` after the option")),
                None => 3,
            };
            words = &mut words[taken..];
        }
        Ok(words)
    }

    /// Takes all that follows a string: a comma, and options.
    pub fn take_trailing(&mut self, words: &mut [Word]) -> Result<(), Diagnostic> {
        let rest = match words {
            [comma, rest @ ..] if comma.text == "," => self.take_leading(rest)?,
            _ => words,
        };
        rest.first().map_or(Ok(()), |word| {
            Err(Diagnostic::at(word.span, "only an option may follow the string")
                .help(Some("write `, style = reference`")))
        })
    }

    fn set(&mut self, name: &Word, value: &Word) -> Result<(), Diagnostic> {
        let refuse = |word: &Word, cause, help| Diagnostic::at(word.span, cause).help(Some(help));
        let is_repeated = match (&*name.text, &*value.text) {
            ("style", "default") => self.style.replace(Style::Default).is_some(),
            ("style", "reference") => self.style.replace(Style::Reference).is_some(),
            ("style", _) => return Err(refuse(value, "unknown style", STYLES)),
            ("warnings", "on") => self.warnings.replace(true).is_some(),
            ("warnings", "off") => self.warnings.replace(false).is_some(),
            ("warnings", _) => return Err(refuse(value, "expected `on` or `off`", SWITCH)),
            _ => return Err(refuse(name, "unknown option", OPTIONS)),
        };
        if is_repeated {
            let cause = format_args!("the option `{}` is given twice", name.text);
            return Err(Diagnostic::at(name.span, cause));
        }
        Ok(())
    }
}
