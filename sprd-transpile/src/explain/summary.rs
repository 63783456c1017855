//! Whether the program runs as a fused tick. If not: the cell in the way, and what to write instead.

use sprd_analysis::Analysis;
use sprd_analysis::ir::Slot;
use sprd_analysis::stray::CreatesSetter;
use sprd_optimiser::{Fusion, Obstacle};
use sprd_runtime::compiled::Reason;
use sprd_runtime::coord::Coord;
use sprd_runtime::syntax::Sheet;

const SETTER_IN_SOURCE: &str = "Write that setter in the source instead, with `None` as its target while it has nothing to do.";

pub(super) fn summary(
    sheet: &Sheet<'_>,
    analysis: &Analysis,
    fusion: &Result<Fusion, Obstacle>,
) -> String {
    let cell_of = |slot: Slot| analysis.slots().part(slot).map_or(slot, |(cell, _)| cell);
    let name = |slot: Slot| match super::label(sheet, cell_of(slot)) {
        Some(label) => format!("{} [{label}]", super::name(analysis, slot)),
        None => super::name(analysis, slot),
    };
    let setters = analysis.setters();
    // What these install in the first ticks is compiled.
    let installers: Vec<Coord> = (analysis.switches().values())
        .filter(|switch| switch.is_open)
        .map(|switch| analysis.coord(switch.writer))
        .collect();
    let creators = |likelihood| {
        setters.iter().copied().filter(move |&it| analysis.creates_setter(it) == likelihood)
    };
    let is_installer = |setter: &Slot| installers.contains(&analysis.coord(*setter));
    let blocker = creators(CreatesSetter::Surely).find(|setter| !is_installer(setter));
    let suspect = creators(CreatesSetter::Surely).chain(creators(CreatesSetter::Perhaps)).next();
    let mut lines = Vec::new();
    match (fusion, blocker, suspect) {
        (Err(obstacle), ..) => {
            let (cause, remedy) = describe(*obstacle, name);
            lines.push(format!(
                "There is no fused tick: {cause}. The runtime runs the cells one by one."
            ));
            lines.push(remedy.to_owned());
        }
        (_, Some(creator), _) => {
            lines.push(format!(
                "{} creates a setter, and while that stands the runtime runs the cells one by one.",
                name(creator)
            ));
            lines.push(SETTER_IN_SOURCE.to_owned());
            lines.push(
                "Many like setters side by side on a row or column are quick as they are."
                    .to_owned(),
            );
            lines.push("The fused tick below runs only while no such setter stands.".to_owned());
        }
        (_, _, Some(creator)) if is_installer(&creator) => lines.push(format!(
            "The whole tick is compiled as one loop, the fused tick, unless {} creates a setter that is not listed below.",
            name(creator)
        )),
        (_, _, Some(creator)) => {
            lines.push(format!(
                "The whole tick is compiled as one loop, the fused tick, unless {} creates a setter.",
                name(creator)
            ));
            lines.push("If it never does, start its text with a literal `V`.".to_owned());
        }
        _ => lines.push("The whole tick is compiled as one loop: the fused tick.".to_owned()),
    }

    let arrays: Vec<String> = analysis.lanes().iter().map(|lane| lane.line.to_string()).collect();
    if !arrays.is_empty() {
        lines.push(format!("Used as arrays: {}.", arrays.join(", ")));
    }
    let mut strays = setters.iter().filter(|&&setter| analysis.writes_anywhere(setter));
    if let (Ok(_), Some(&first)) = (fusion, strays.next()) {
        let others = match strays.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        lines.push(format!(
            "{}{others} may write anywhere. A write to a compiled cell would slow the tick down.",
            name(first)
        ));
    }
    lines.join("\n")
}

/// The cause and the remedy.
fn describe(obstacle: Obstacle, name: impl Fn(Slot) -> String) -> (String, &'static str) {
    match obstacle {
        Obstacle::NoRoomFor(setter) => (
            format!("with {}, the S and F cells pass its budget", name(setter)),
            "Move their work into V cells, or give like setters one formula with `@`, so that they make a loop.",
        ),
        Obstacle::TooHeavy(setter) => (
            format!(
                "with {}, the S and F cells have more strings and reads than it has room for",
                name(setter)
            ),
            "Move their work into V cells, or give like setters one formula with `@`, so that they make a loop.",
        ),
        Obstacle::AlwaysFails(cell, Reason::Read) => (
            format!("in every tick, {} reads a setter or a cell that reads itself", name(cell)),
            "Keep the value in a cell that an S cell writes, and read that.",
        ),
        Obstacle::AlwaysFails(cell, Reason::Write) => (
            format!(
                "in every tick, {} writes a cell that a run of like setters also writes",
                name(cell)
            ),
            "Give that cell one writer, with a `?` for the special case.",
        ),
        Obstacle::AlwaysFails(cell, _) => (
            format!("in every tick, {} has a target or a text that it cannot write", name(cell)),
            "Give it `None` as its target when it has nothing to write.",
        ),
    }
}
