//! The options of a run, which are the command line's.

use sprd_runtime::number::Style;

/// Names and values, from `--name=value` or `--name value`.
pub struct Arguments(std::vec::IntoIter<String>);

impl Arguments {
    pub fn new(arguments: Vec<String>) -> Arguments {
        let mut words = Vec::new();
        for argument in arguments {
            match argument.split_once('=').filter(|(name, _)| name.starts_with("--")) {
                Some((name, value)) => words.extend([name.to_owned(), value.to_owned()]),
                None => words.push(argument),
            }
        }
        Arguments(words.into_iter())
    }

    pub fn name(&mut self) -> Option<String> {
        self.0.next()
    }

    /// The value of the option whose name came last.
    pub fn value<T, E: ToString>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T, String> {
        let value = self.0.next().ok_or_else(|| format!("a value is required for '{name}'"))?;
        parse(&value)
            .map_err(|error| format!("invalid value '{value}' for '{name}': {}", error.to_string()))
    }

    /// The value of an option that takes one of two words.
    pub fn choice<T>(&mut self, name: &str, choices: [(&str, T); 2]) -> Result<T, String> {
        let expected = format!("expected `{}` or `{}`", choices[0].0, choices[1].0);
        self.value(name, |value| {
            let choice = choices.into_iter().find(|(word, _)| *word == value);
            choice.map(|(_, choice)| choice).ok_or(expected)
        })
    }
}

/// Takes `--style` out of SPREADSHEET's options, and gives the others, which an executable has too.
pub fn split_style(arguments: Vec<String>) -> Result<(Style, Vec<String>), String> {
    let mut arguments = Arguments::new(arguments);
    let mut style = Style::Default;
    let mut others = Vec::new();
    while let Some(name) = arguments.name() {
        if name == "--style" {
            let styles = [("default", Style::Default), ("reference", Style::Reference)];
            style = arguments.choice(&name, styles)?;
        } else {
            others.push(name);
        }
    }
    Ok((style, others))
}
