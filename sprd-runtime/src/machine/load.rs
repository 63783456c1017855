//! From a sheet or a generated program to a machine.

use super::super::cell::Cell;
use super::super::compiled::Program;
use super::super::compiled::driver::Driver;
use super::super::coord::Coord;
use super::super::error::Error;
use super::super::eval::tree::{Linker, Site};
use super::super::eval::{Bands, Formula, Grid, Recorder, Workspace};
use super::super::limits::Limits;
use super::super::number::Style;
use super::super::syntax::{self, Sheet};
use super::Machine;

impl Machine {
    /// Loads a sheet for the interpreter.
    pub fn new(sheet: &Sheet<'_>, style: Style, limits: Limits) -> Result<Machine, Error> {
        Machine::load(sheet, style, limits, None)
    }

    /// Loads a generated program.
    pub fn compiled(program: &'static Program, limits: Limits) -> Result<Machine, Error> {
        let Ok(sheet) = syntax::parse(program.source) else {
            unreachable!("the source parsed when it was transpiled")
        };
        Machine::load(&sheet, program.style, limits, Some(program))
    }

    fn load(
        sheet: &Sheet<'_>,
        style: Style,
        limits: Limits,
        program: Option<&'static Program>,
    ) -> Result<Machine, Error> {
        let mut work = Workspace::default();
        work.context.style = style;
        work.context.budget.limits = limits;
        work.next_epoch();
        let lanes = program.map_or(&[][..], |program| program.lanes);
        let mut grid = Grid::new(sheet.entries.len() + 8, lanes, &work.context.budget.meter);
        let natives = program.map(|program| program.natives(sheet.entries.len()));
        let mut natives = natives.unwrap_or_default().into_iter();
        let mut unlisted =
            program.into_iter().flat_map(|program| program.unlisted_slots.iter()).peekable();
        // A slot's number is how many come before it.
        let mut add_slot = |grid: &mut Grid, coord| match unlisted
            .next_if_eq(&(grid.layout().slots.len() as i64))
        {
            Some(_) => {
                grid.add_unlisted_slot(coord);
                None
            }
            None => Some(grid.ensure_slot(coord)),
        };
        for entry in &sheet.entries {
            let native = natives.next().flatten();
            match add_slot(&mut grid, entry.coord) {
                Some(slot) => grid.load(slot, &entry.cell, |code| Formula::in_source(code, native)),
                None => _ = grid.store_at(entry.coord, entry.cell.clone()),
            }
            if let Some(label) = sheet.label(entry) {
                work.labels.insert(entry.coord, label.to_owned());
            }
        }
        let extra_coords = match program {
            Some(program) => program.extra_coords().collect(),
            None => likely_targets(sheet, &work),
        };
        for coord in extra_coords {
            add_slot(&mut grid, coord);
        }
        let origin = grid.ensure_slot(Coord::ORIGIN);
        let written_origin = grid.add_unlisted_slot(Coord::ORIGIN);
        work.writes.origin = origin;
        work.literals =
            program.iter().flat_map(|program| program.literals).map(|&text| text.into()).collect();
        let driver = Driver::new(program.map(|program| program.fused));
        let recorder = Recorder::default();
        let bands = Bands::new(
            sheet.entries.iter().filter(|entry| entry.cell.marker().is_setter()).count(),
        );
        let machine =
            Machine { grid, work, driver, recorder, bands, origin, written_origin, ticks: 0 };
        machine.check_size().map(|()| machine)
    }
}

/// The places that setters name by constants. The generator lists them for a compiled program.
fn likely_targets(sheet: &Sheet<'_>, work: &Workspace) -> Vec<Coord> {
    let mut linker = Linker::default();
    let targets = sheet.entries.iter().flat_map(|entry| match &entry.cell {
        Cell::Code(code) if code.marker().is_setter() => {
            let site = Site { here: entry.coord, context: &work.context, slot_at: &|_| None };
            linker.likely_targets(code, &site)
        }
        _ => Vec::new(),
    });
    targets.collect()
}
