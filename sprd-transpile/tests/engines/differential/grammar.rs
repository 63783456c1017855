//! Random text from the rules in `grammar.txt`. All chance comes from the thread's seeded generator.

use std::collections::BTreeMap;

pub fn chance(probability: f64) -> bool {
    fastrand::f64() < probability
}

pub fn pick<T: Clone>(choices: &[T]) -> T {
    choices[fastrand::usize(..choices.len())].clone()
}

#[derive(Clone)]
pub struct Grammar(BTreeMap<String, Vec<Rule>>);

#[derive(Clone)]
struct Rule {
    weight: u32,
    words: String,
}

/// The symbol that a word names.
fn symbol_in(word: &str) -> Option<&str> {
    let name = word.split_once('.').map_or(word, |(name, _)| name);
    (name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_'))
        .then_some(name)
}

impl Grammar {
    /// A random part of the rules, with a share `daring` of those that are likely to fail a guard.
    pub fn sample(daring: f64) -> Grammar {
        let mut grammar = Grammar(BTreeMap::new());
        let mut symbol = "";
        let share = pick(&[0.3, 0.6, 0.9]);
        for line in include_str!("grammar.txt")
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with("//"))
        {
            let Some(rule) = line.strip_prefix("  ") else {
                symbol = line;
                grammar.0.insert(symbol.to_owned(), Vec::new());
                continue;
            };
            let (rule, share) =
                rule.strip_prefix("! ").map_or((rule, share), |rule| (rule, daring));
            let (weight, words) = rule.split_once(' ').unwrap();
            // A program that never read its cells would test little.
            if chance(share)
                || grammar.0[symbol].is_empty()
                || words == symbol.replace("_LEAF", "_CELL")
            {
                grammar.add(symbol, weight.parse().unwrap(), words);
            }
        }
        grammar
    }

    pub fn add(&mut self, symbol: &str, weight: u32, words: impl Into<String>) {
        self.rules_mut(symbol).push(Rule { weight, words: words.into() });
    }

    /// Makes `words` the symbol's only rule.
    pub fn define(&mut self, symbol: &str, words: impl Into<String>) {
        *self.rules_mut(symbol) = vec![Rule { weight: 1, words: words.into() }];
    }

    fn rules_mut(&mut self, symbol: &str) -> &mut Vec<Rule> {
        self.0.get_mut(symbol).unwrap_or_else(|| panic!("{symbol} is no symbol"))
    }

    /// Replaces the symbols among `words`.
    pub fn expand(&self, words: &str, depth: u32) -> String {
        let mut named = BTreeMap::new();
        let expanded = words.split(' ').map(|word| match symbol_in(word) {
            None => word.to_owned(),
            Some(symbol) if symbol == word => self.derive(symbol, depth),
            Some(symbol) => named.entry(word).or_insert_with(|| self.derive(symbol, depth)).clone(),
        });
        expanded.collect::<Vec<_>>().join(" ")
    }

    fn derive(&self, symbol: &str, depth: u32) -> String {
        let leaves = self.0.get(&format!("{symbol}_LEAF"));
        let rules = leaves.filter(|_| depth == 0 || chance(0.25)).unwrap_or(&self.0[symbol]);
        let applies = |rule: &&Rule| {
            rule.words.split(' ').filter_map(symbol_in).all(|it| !self.0[it].is_empty())
        };
        let rules: Vec<&Rule> = rules.iter().filter(applies).collect();
        let mut ticket = fastrand::u32(..rules.iter().map(|rule| rule.weight).sum::<u32>());
        let inner_depth = if leaves.is_some() { depth.saturating_sub(1) } else { depth };
        for rule in rules {
            if ticket < rule.weight {
                return self.expand(&rule.words, inner_depth);
            }
            ticket -= rule.weight;
        }
        unreachable!("a ticket is less than the sum of the weights")
    }
}
