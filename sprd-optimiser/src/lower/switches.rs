//! F's writes to a switched cell. They build and parse no text, and store the cell's parts instead.

use sprd_analysis::switches::{Pattern, Switch};
use sprd_analysis::templates::Template;
use sprd_runtime::compiled::Reason;

use super::Lowering;
use super::setters::Pending;
use crate::dag::{Dag, Node, NodeType, Op};
use crate::graph::Write;
use crate::guard::Guard;
use crate::location::Location;
use crate::plan::Setback;
use crate::representation::Form;
use crate::symbol::Symbol;

/// A string is taken apart into at most so many cases.
const MAX_CASES: usize = 64;

/// What a string is where a condition holds.
#[derive(Clone)]
struct Spliced {
    when: Node,
    template: Template,
    /// The number in each hole.
    numbers: Vec<Node>,
}

/// A variant, with the number in each of its holes, that F writes where a condition holds.
struct Instance {
    when: Node,
    variant: usize,
    holes: Vec<Node>,
}

impl Lowering<'_> {
    /// `write` is the same through the runtime.
    pub(super) fn write_switch(
        &mut self,
        switch: &Switch,
        write: &Write,
        code: Node,
        pending: &mut Pending,
    ) -> Result<(), Setback> {
        let forms = match self.spliced_forms(code) {
            Some(forms) => forms,
            None if switch.is_open => Vec::new(),
            None => return Err(Setback::AlwaysFails(self.cell, Reason::Unforeseen)),
        };
        let mut instances = Vec::new();
        for spliced in forms {
            let Some(pattern) = Pattern::of_template(&spliced.template) else { continue };
            for (number, variant) in switch.variants.iter().enumerate() {
                let variant = variant.as_ref().filter(|variant| variant.overlaps(&pattern));
                instances.extend(
                    variant.map(|variant| self.instance(&spliced, &pattern, number, variant)),
                );
            }
        }
        let is_foreseen = instances.iter().fold(Node::FALSE, |any, it| self.dag.or(any, it.when));
        self.require(write.when, Guard::new(is_foreseen, Reason::Unforeseen), pending);

        let zero = self.dag.whole(0);
        for (position, part) in switch.parts.clone().enumerate() {
            let mut value = None;
            for instance in instances.iter().rev() {
                let own = Symbol::of(Form::Number(match position.checked_sub(1) {
                    None => self.dag.whole(instance.variant as i64),
                    Some(hole) => instance.holes.get(hole).copied().unwrap_or(zero),
                }));
                value =
                    Some(value.map_or(own, |others| self.dag.choose(instance.when, own, others)));
            }
            let location = Location::Cell(part);
            pending.writes.extend(value.map(|value| Write {
                location,
                address: Vec::new(),
                value,
                ..write.clone()
            }));
        }
        Ok(())
    }

    /// The forms that a string takes. One that is not built in this tick is compared with those that are foreseen.
    fn spliced_forms(&mut self, code: Node) -> Option<Vec<Spliced>> {
        if let Some(forms) = take_apart(&mut self.dag, code, MAX_CASES) {
            return Some(forms);
        }
        let write = self.selection.facts.accesses(self.cell).write.as_deref();
        let templates = write.and_then(|(_, code)| code.text.as_ref()?.templates.get());
        let mut forms = Vec::new();
        for template in templates? {
            let literal = self.dag.text(template.as_constant()?);
            let when = self.dag.make(Op::Equal, &[code, literal]);
            forms.push(Spliced { when, template: template.clone(), numbers: Vec::new() });
        }
        Some(forms)
    }

    /// `pattern` is that of `spliced`, and overlaps `variant`.
    fn instance(
        &mut self,
        spliced: &Spliced,
        pattern: &Pattern,
        number: usize,
        variant: &Pattern,
    ) -> Instance {
        let mut instance = Instance { when: spliced.when, variant: number, holes: Vec::new() };
        let mut spliced_numbers = spliced.numbers.iter();
        for (&own, &wanted) in pattern.numbers().iter().zip(variant.numbers()) {
            let (number, fits) = match own {
                Some(constant) => (self.dag.number(constant), Node::TRUE),
                None => {
                    let number = *spliced_numbers.next().expect("each hole has its number");
                    (number, self.is_token(number, wanted))
                }
            };
            instance.when = self.dag.and(instance.when, fits);
            instance.holes.extend(wanted.is_none().then_some(number));
        }
        instance
    }

    /// Whether a number's text is a token, which `inf` and `nan` are not, and is the one that is `wanted` if any is.
    fn is_token(&mut self, number: Node, wanted: Option<f64>) -> Node {
        let is_finite = self.dag.is_finite(number);
        let Some(wanted) = wanted else { return is_finite };
        let wanted = self.dag.number(wanted);
        let operands = self.dag.align(number, wanted);
        let is_wanted = self.dag.make(Op::Equal, &operands);
        self.dag.and(is_finite, is_wanted)
    }
}

/// At most `room` forms of a string that is made of constants and the texts of numbers.
fn take_apart(dag: &mut Dag, text: Node, room: usize) -> Option<Vec<Spliced>> {
    let only = |template, numbers: &[Node]| {
        Some(vec![Spliced { when: Node::TRUE, template, numbers: numbers.to_vec() }])
    };
    if let Some(constant) = dag.as_text(text) {
        return only(Template::constant(&constant), &[]);
    }
    let room = room.checked_sub(1)?;
    let operands = dag[text].operands.clone();
    match (dag[text].op.clone(), &operands[..]) {
        (Op::Show, &[shown]) if dag[shown].ty != NodeType::Value => {
            only(Template::number(), &[shown])
        }
        (Op::Show, &[shown]) => only(Template::tuple(), &dag.operands_of::<2>(&Op::Box, shown)?),
        (Op::Letter, &[code]) => {
            let [condition, then, otherwise] = dag.operands_of(&Op::Select, code)?;
            let arms = [then, otherwise].map(|arm| dag.make(Op::Letter, &[arm]));
            take_choice_apart(dag, condition, arms, room)
        }
        (Op::Word(words), _) if words.len() <= room => {
            let forms = words.iter().map(|word| {
                let literal = dag.text(word);
                let when = dag.make(Op::Equal, &[text, literal]);
                Spliced { when, template: Template::constant(word), numbers: Vec::new() }
            });
            Some(forms.collect())
        }
        (Op::Select, &[condition, then, otherwise]) => {
            take_choice_apart(dag, condition, [then, otherwise], room)
        }
        (Op::Join, _) => {
            let mut forms = only(Template::constant(""), &[])?;
            for part in operands {
                let tails = take_apart(dag, part, room / forms.len())?;
                forms = forms
                    .iter()
                    .flat_map(|head| tails.iter().map(move |tail| (head, tail)))
                    .map(|(head, tail)| Spliced {
                        when: dag.and(head.when, tail.when),
                        template: head.template.then(&tail.template),
                        numbers: [&head.numbers[..], &tail.numbers].concat(),
                    })
                    .collect();
            }
            Some(forms)
        }
        _ => None,
    }
}

fn take_choice_apart(
    dag: &mut Dag,
    condition: Node,
    arms: [Node; 2],
    room: usize,
) -> Option<Vec<Spliced>> {
    let mut forms = Vec::new();
    for (when, arm) in [condition, dag.not(condition)].into_iter().zip(arms) {
        for form in take_apart(dag, arm, room.checked_sub(forms.len())?)? {
            forms.push(Spliced { when: dag.and(when, form.when), ..form });
        }
    }
    Some(forms)
}
