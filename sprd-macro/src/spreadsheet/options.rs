//! `style = reference`, before a program or after a string.

use sprd_runtime::number::Style;

use crate::report::Diagnostic;
use crate::word::Word;

const EXAMPLE: &str = "write `style = reference` or `style = default`";

#[derive(Default)]
pub struct Options {
    style: Option<Style>,
}

impl Options {
    pub fn style(&self) -> Style {
        self.style.unwrap_or_default()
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
        let refuse = |word: &Word, cause| Err(Diagnostic::at(word.span, cause).help(Some(EXAMPLE)));
        let style = match (&*name.text, &*value.text) {
            ("style", "default") => Style::Default,
            ("style", "reference") => Style::Reference,
            ("style", _) => return refuse(value, "unknown style"),
            _ => return refuse(name, "unknown option"),
        };
        match self.style.replace(style) {
            Some(_) => Err(Diagnostic::at(name.span, "the style is given twice")),
            None => Ok(()),
        }
    }
}
