//! What each name means.
//!
//! A function may be defined after its use, and a declaration makes a name local to the whole of
//! its function. So the parser only notes what it sees, and [`Names::resolve`] decides at the end.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use super::builtin::{BUILTINS, MANY, Signature};
use super::{Block, Declared, Function, MAX_ERRORS, Name, Report, Scope, Span, Tree};
use crate::report::{counted, excerpt};

/// The most that a function, or the top level, does to a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Read,
    Assigned,
    /// Inside a function, this makes the name local.
    Declared,
}

struct Mention {
    name: String,
    function: Option<usize>,
    role: Role,
    first: Span,
}

struct Call {
    function: usize,
    arguments: usize,
    span: Span,
}

#[derive(Default)]
pub(super) struct Names {
    /// The function whose body is being parsed.
    pub current_function: Option<usize>,
    mentions: Vec<Mention>,
    mention_index: HashMap<(Option<usize>, String), Name>,
    functions: Vec<Function>,
    function_index: HashMap<String, usize>,
    defined: HashSet<usize>,
    calls: Vec<Call>,
    excused: HashSet<String>,
}

impl Names {
    pub fn variable(&mut self, name: &str, span: Span) -> Name {
        let (name, function) = (name.to_ascii_lowercase(), self.current_function);
        *self.mention_index.entry((function, name.clone())).or_insert_with(|| {
            self.mentions.push(Mention { name, function, role: Role::Read, first: span });
            Name(self.mentions.len() - 1)
        })
    }

    pub fn note(&mut self, name: Name, role: Role) {
        let mention = &mut self.mentions[name.0];
        mention.role = mention.role.max(role);
    }

    /// Keeps quiet about a name that a statement with a syntax error may have defined.
    pub fn excuse(&mut self, name: &str) {
        self.excused.insert(name.to_ascii_lowercase());
    }

    pub fn call(&mut self, name: &str, arguments: usize, span: Span) -> usize {
        let function = self.function(name);
        self.calls.push(Call { function, arguments, span });
        function
    }

    pub fn function(&mut self, name: &str) -> usize {
        *self.function_index.entry(name.to_ascii_lowercase()).or_insert_with_key(|name| {
            let (parameters, locals, body) = Default::default();
            self.functions.push(Function { name: name.clone(), parameters, locals, body });
            self.functions.len() - 1
        })
    }

    /// Gives a function its definition, unless its name is taken.
    pub fn define(&mut self, index: usize, parameters: Vec<Name>, body: Block) -> Option<Report> {
        let function = &mut self.functions[index];
        let name = excerpt(&function.name);
        if Signature::find(&name).is_some_and(Signature::is_reserved) {
            let report = Report::new(format!("`{name}` is a built-in function"));
            return Some(report.help("give this function another name"));
        }
        if !self.defined.insert(index) {
            return Some(Report::new(format!("the function `{name}` is defined twice")));
        }
        (function.parameters, function.body) = (parameters, body);
        None
    }

    pub fn resolve(mut self, body: Block, texts: Vec<String>, errors: &mut Vec<Report>) -> Tree {
        let mut variables = Vec::<Declared>::new();
        let mut globals = HashMap::new();
        let mut resolved = Vec::new();
        for mention in &self.mentions {
            let mut declare = |scope| {
                variables.push(Declared { name: mention.name.clone(), scope });
                variables.len() - 1
            };
            resolved.push(match mention.function {
                Some(function) if mention.role == Role::Declared => {
                    let local = declare(Scope::Local);
                    self.functions[function].locals.push(local);
                    local
                }
                function => {
                    let entry = globals.entry(&mention.name);
                    let global = *entry.or_insert_with(|| declare(Scope::TopLevel));
                    if function.is_some() {
                        variables[global].scope = Scope::Shared;
                    }
                    global
                }
            });
        }
        errors.extend(self.unknown_variables(&resolved).take(MAX_ERRORS + 1));
        errors.extend(self.calls.iter().filter_map(|call| self.check(call)).take(MAX_ERRORS + 1));
        Tree { body, functions: self.functions, variables, texts, tokens: 0, nesting: 0, resolved }
    }

    /// One error for each variable that never gets a value, at its first use.
    fn unknown_variables(&self, resolved: &[usize]) -> impl Iterator<Item = Report> {
        let uses = self.mentions.iter().zip(resolved);
        let mut settled: HashSet<_> =
            uses.clone().filter(|(mention, _)| mention.role > Role::Read).map(|(_, v)| v).collect();
        uses.filter(move |(mention, variable)| {
            settled.insert(variable) && !self.excused.contains(&mention.name)
        })
        .map(|(mention, _)| self.unknown_variable(mention))
    }

    fn unknown_variable(&self, Mention { name, first, .. }: &Mention) -> Report {
        let shown = excerpt(name);
        let report = Report::new(format!("unknown name `{shown}`: nothing gives it a value"));
        let report = report.at(*first);
        let assigned = self.mentions.iter().filter(|mention| mention.role > Role::Read);
        if let Some(owner) = assigned.clone().find(|m| m.name == *name).and_then(|m| m.function) {
            let owner = excerpt(&self.functions[owner].name);
            report.help(format!("the `{shown}` in `{owner}` is local to that function"))
        } else if self.function_names().any(|function| function == name) {
            report.help(format!("to call the function, write `{shown}(…)`"))
        } else {
            report.suggest(name, assigned.map(|mention| mention.name.as_str()))
        }
    }

    fn check(&self, call: &Call) -> Option<Report> {
        let Function { name, parameters, .. } = &self.functions[call.function];
        let report = if self.defined.contains(&call.function) {
            check_arity(name, parameters.len()..=parameters.len(), call.arguments)?
        } else if self.excused.contains(name) {
            return None;
        } else {
            Report::new(format!("unknown function `{}`", excerpt(name)))
                .suggest(name, self.function_names())
        };
        Some(report.at(call.span))
    }

    fn function_names(&self) -> impl Iterator<Item = &str> {
        let defined = self.defined.iter().map(|&index| self.functions[index].name.as_str());
        BUILTINS.iter().map(|signature| signature.name).chain(defined)
    }
}

pub(super) fn check_arity(name: &str, takes: RangeInclusive<usize>, got: usize) -> Option<Report> {
    if takes.contains(&got) {
        return None;
    }
    let wanted = match takes.into_inner() {
        (least, MANY) => format!("at least {}", counted(least as u64, "argument")),
        (least, most) if least == most => counted(most as u64, "argument"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    Some(Report::new(format!("`{}` takes {wanted}, not {got}", excerpt(name))))
}
