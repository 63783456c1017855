//! The grid moves its cells between lists, tiles, lanes and slots as it fills. Whatever the order of writes, it acts as a map.

extern crate fastrand;
extern crate sprd_runtime;

use std::collections::BTreeMap;

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_runtime::eval::Grid;
use sprd_runtime::grid::holds::{Holds, MAX_STORED};
use sprd_runtime::grid::{DeclaredLane, Maybe, Stored};
use sprd_runtime::grid::{Scalar, pairs};
use sprd_runtime::limits::Meter;
use sprd_runtime::text::Text;
use sprd_runtime::value::Value;

const ROW: Line = Line { axis: Axis::Row, number: 7 };
static LANES: [DeclaredLane; 3] = [
    DeclaredLane { line: ROW, reserved: None },
    DeclaredLane { line: Line { axis: Axis::Column, number: -3 }, reserved: Some(10..=20) },
    DeclaredLane { line: Line { axis: Axis::Column, number: 2 }, reserved: Some(5..=9) },
];

/// A value from one of the sets whose bits are given.
fn value(sets: u16) -> Value {
    let set = fastrand::choice((0..10).filter(|set| sets >> set & 1 == 1).collect::<Vec<_>>());
    let near = |limit: f64| Value::from(limit + f64::from(fastrand::i8(-4..4)));
    match set.unwrap_or(0) {
        0 => f64::from(fastrand::u8(0..4)).into(),
        1 => Text::from(fastrand::char('a'..'d')).into(),
        2 => Value::None,
        3 => near([0.0, 254.0][fastrand::usize(0..2)]),
        4 => Text::from(fastrand::char('\u{fb}'..'\u{101}')).into(),
        5 => Text::from(['\0', '█', char::MAX][fastrand::usize(0..3)]).into(),
        6 => near(
            [2147483647.0, 2146369535.0, -2147483648.0, MAX_STORED as f64, -MAX_STORED as f64]
                [fastrand::usize(0..5)],
        ),
        7 => [0.5, f64::NAN, -f64::NAN, -0.0, f64::NEG_INFINITY][fastrand::usize(0..5)].into(),
        8 => Value::Text(["", "ab"][fastrand::usize(0..2)].into()),
        _ => {
            let component = || {
                [0.0, 0.5, pairs::BOUND as f64, -pairs::BOUND as f64][fastrand::usize(0..4)]
                    - f64::from(fastrand::u8(0..2))
            };
            Value::Tuple(component(), component())
        }
    }
}

fn letter(value: &Value) -> Option<i64> {
    Some(value.as_text()?.as_letter()? as i64)
}

/// Stores as compiled code does: a quick way if there is one.
fn store(grid: &mut Grid, coord: Coord, value: Value) -> Stored {
    let whole = value.as_number().and_then(Coord::component).filter(|_| fastrand::bool());
    let lane = DeclaredLane::owner(&LANES, coord)
        .filter(|_| grid.is_on_lane(coord) && grid.layout().slot_at(coord).is_none());
    let scalars = [
        whole.map(Scalar::Whole),
        value.as_number().map(Scalar::Real),
        letter(&value).map(Scalar::Letter),
        value.as_coord().map(|pair| Scalar::Pair(pair.x, pair.y)),
    ];
    let stored = scalars.iter().find_map(|scalar| *scalar).and_then(|scalar| match lane {
        Some((lane, index)) => grid.try_store_in_lane(lane, index, scalar),
        None => grid.try_store_at(coord, scalar),
    });
    stored.unwrap_or_else(|| grid.store_at(coord, Cell::literal(value)))
}

/// What each way of reading gives at a place, of those that apply there.
fn readings(grid: &Grid, coord: Coord) -> Vec<Value> {
    let real = |found: Maybe<f64>| Value::from(found.present.then_some(found.value));
    let whole = |found: Maybe<i64>| Value::from(found.present.then_some(found.value as f64));
    let letter =
        |found: Maybe<i64>| Value::from(found.present.then_some(Scalar::Letter(found.value)));
    let pair = |found: Maybe<i64>| {
        Value::from(
            found.present.then(|| Scalar::Pair(pairs::x(found.value), pairs::y(found.value))),
        )
    };
    let layout = grid.layout();
    let mut values: Vec<Value> = layout.find(coord).into_iter().collect();
    values.extend(layout.data.word_in_array(coord).map(|word| layout.value_of(word)));
    if let Some((array, at)) = layout.data.tiles.locate(coord) {
        let is_listed = layout.slot_at(coord).is_some() || coord.y == 7 || coord.x == -3;
        assert!(!(is_listed && array.keeps(at)), "a tile keeps {}", coord);
        values.extend(array.whole(at).map(whole));
        values.extend(array.real(at).map(real));
        values.extend(array.letter(at).map(letter));
        values.extend(array.pair(at).map(pair));
    }
    if let Some((lane, index)) =
        DeclaredLane::owner(&LANES, coord).filter(|_| grid.is_on_lane(coord))
    {
        let lane = &layout.data.lanes[lane];
        assert!(lane.holds.covers(Holds::of(&lane.value(index))));
        values.push(lane.value(index));
        values.extend(Holds::Letters.covers(lane.holds).then(|| letter(lane.letter(index))));
        values.extend(Holds::Numbers.covers(lane.holds).then(|| real(lane.real(index))));
        values.extend(Holds::Wholes.covers(lane.holds).then(|| whole(lane.whole(index))));
        values.extend(Holds::Pairs.covers(lane.holds).then(|| pair(lane.pair(index))));
    }
    values
}

#[test]
fn acts_as_a_map() {
    const CENTRES: [i64; 4] = [-5, -5_000, 1 << 40, Coord::MAX - 20_000];
    for seed in 0..120 {
        fastrand::seed(seed);
        let meter = Meter::default();
        let mut grid = Grid::new(0, &LANES, &meter);
        let mut map = BTreeMap::<Coord, Value>::new();
        let spread = [0; 2].map(|_| 1 << fastrand::u32(0..8));
        let step = [0; 2].map(|_| fastrand::i64(-3..4) * i64::from(fastrand::bool()));
        let turns_per_step = 1 << fastrand::u32(0..6);
        let mut sets = 1 << fastrand::u32(0..10);
        for turn in 0..2000 {
            let far = if fastrand::u8(..) < 8 {
                fastrand::usize(0..4)
            } else {
                turn / 800 * (seed as usize % 2)
            };
            let along = |axis: usize| {
                step[axis] * (turn / turns_per_step) as i64 + fastrand::i64(0..spread[axis])
            };
            let y = if seed % 4 < 3 { along(1) } else { ROW.number };
            let coord = Coord { x: CENTRES[far] + along(0), y };
            let expected = map.get(&coord).cloned().unwrap_or_default();
            for found in readings(&grid, coord) {
                assert!(found.same(&expected), "seed {}, turn {}: {:?}", seed, turn, found);
            }
            match fastrand::u16(0..500) {
                0 => sets |= 1 << fastrand::u32(0..10),
                1..=5 => _ = grid.ensure_slot(coord),
                6..=20 => {
                    grid.clear_at(coord);
                    map.remove(&coord);
                }
                _ => {
                    let value = value(sets);
                    let expected = match map.insert(coord, value.clone()) {
                        None => Stored::Created,
                        Some(old) if old.same(&value) => Stored::Same,
                        Some(_) => Stored::Replaced,
                    };
                    assert_eq!(
                        store(&mut grid, coord, value),
                        expected,
                        "seed {seed}, turn {turn}"
                    );
                }
            }
        }
        let listed: BTreeMap<_, _> = grid.cells().collect();
        assert_eq!([grid.cells().count(), grid.cell_count()], [map.len(); 2], "seed {seed}");
        for (coord, value) in map {
            assert!(readings(&grid, coord).iter().all(|found| found.same(&value)), "seed {}", seed);
            assert_eq!(listed[&coord], Cell::literal(value), "seed {seed}");
            grid.clear_at(coord);
        }
        assert_eq!(grid.cells().count(), 0, "seed {seed}");
    }
}

#[test]
fn cells_take_little_memory() {
    const CELLS: i64 = 40_000;
    const SHUFFLE: i64 = 7919;
    /// What the hash map of single cells takes for so many.
    const SCATTERED: f64 = 68.0;
    type Place = fn(i64) -> (i64, i64);
    let real: fn(i64) -> Value = |at| (at as f64 + 0.5).into();
    let letter: fn(i64) -> Value = |at| Text::from(['#', '.'][at as usize % 2]).into();
    let cases: [(&str, Place, _, f64); 17] = [
        ("an area by rows", |at| (at % 200, at / 200 + 10), real, 10.0),
        ("an area by columns", |at| (at / 200, -(at % 200)), real, 10.0),
        ("a shuffled area", |at| (at * SHUFFLE % 200, at * SHUFFLE % CELLS / 200 + 10), real, 10.0),
        ("a narrow area", |at| (at % 20, at / 20 + 10), real, 10.0),
        ("an area of letters", |at| (at % 200, at / 200 + 10), letter, 2.0),
        ("a row", |at| (at, 9), real, 14.0),
        ("a column", |at| (9, -at), real, 14.0),
        ("two rows", |at| (at / 2, 9 + at % 2 * 30), real, 12.0),
        ("a rising lane", |at| (at, 7), real, 11.0),
        ("a falling lane", |at| (-at, 7), real, 11.0),
        ("a shuffled lane", |at| (at * SHUFFLE % CELLS, 7), real, 13.0),
        ("a lane after a stray", |at| (if at == 0 { 1 << 40 } else { at }, 7), real, 11.0),
        ("a lane in two places", |at| (at / 2 + at % 2 * (1 << 40), 7), real, 13.0),
        ("a lane of letters", |at| (at, 7), letter, 1.5),
        ("far apart", |at| (at * 1000, at * 1000), real, SCATTERED),
        ("every eighth", |at| (at % 200 * 8, at / 200 * 8), real, SCATTERED),
        ("a diagonal", |at| (at, at), real, SCATTERED),
    ];
    for (name, place, value, most) in cases {
        let meter = Meter::default();
        let mut grid = Grid::new(0, &LANES, &meter);
        for at in 0..CELLS {
            let (x, y) = place(at);
            grid.store_at(Coord { x, y }, Cell::literal(value(at)));
        }
        let bytes = meter.used() as f64 / grid.cell_count() as f64;
        assert!(bytes <= most, "{}: {} bytes for a cell", name, bytes);
    }
}
