//! A lane moves its cells between a window and pages as it fills. Whatever the order of writes, it acts as a map.

extern crate fastrand;
extern crate sprd_runtime;

use std::collections::BTreeMap;

use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_runtime::grid::Stored;
use sprd_runtime::grid::lane::{Holds, Lane};
use sprd_runtime::limits::Meter;
use sprd_runtime::value::Value;

fn lane(is_compiled: bool, meter: &Meter) -> Lane {
    Lane::new(Line { axis: Axis::Row, number: 7 }, is_compiled, meter)
}

/// A value from the first few of ever wider sets.
fn value(sets: u8) -> Value {
    match fastrand::u8(0..sets) {
        0 => f64::from(fastrand::u8(0..4)).into(),
        1 => Value::None,
        2 => f64::from(fastrand::i32(-2..258)).into(),
        3 => (f64::from(i32::MAX) + f64::from(fastrand::i8(-2..2))).into(),
        4 => [0.5, f64::NAN, -0.0, f64::INFINITY][fastrand::usize(0..4)].into(),
        5 => Value::Text("a".into()),
        _ => Value::Tuple(1.0, 2.0),
    }
}

#[test]
fn acts_as_a_map() {
    for seed in 0..150 {
        fastrand::seed(seed);
        let (mut lane, mut map) =
            (lane(fastrand::bool(), &Meter::default()), BTreeMap::<i64, Value>::new());
        let (sets, spread, step) =
            (fastrand::u8(1..8), 1 << fastrand::u32(0..12), fastrand::i64(-3..4));
        let centres = [0, -5_000, 1 << 40, Coord::MAX - 20_000];
        for turn in 0..1500 {
            let centre = centres[if fastrand::u8(..) < 8 {
                fastrand::usize(0..4)
            } else {
                (seed as usize + turn / 600) % 4
            }];
            let index = centre + step * turn as i64 + fastrand::i64(0..spread);
            if fastrand::u8(..) < 8 {
                lane.remove(index);
                map.remove(&index);
                continue;
            }
            let value = value(if turn < 700 { sets.min(3) } else { sets });
            let expected = match map.insert(index, value.clone()) {
                None => Stored::Created,
                Some(old) if old.same(&value) => Stored::Same,
                Some(_) => Stored::Replaced,
            };
            assert_eq!(lane.set(index, value), expected, "seed {seed}, turn {turn}");
        }
        let mut cells: Vec<_> = lane.cells().collect();
        cells.sort_by_key(|cell| cell.0);
        assert_eq!(cells.len(), map.len(), "seed {seed}");
        for ((coord, listed), (&index, value)) in cells.iter().zip(&map) {
            assert!(
                coord.x == index && listed.same(value) && lane.value(index).same(value),
                "seed {}, index {}",
                seed,
                index
            );
            let (real, whole) = (lane.real(index), lane.whole(index));
            assert!(
                Value::from(real.present.then_some(real.value)).same(&value.as_number().into()),
                "seed {}",
                seed
            );
            if lane.holds == Holds::Wholes {
                assert_eq!(
                    whole.present.then_some(whole.value as f64),
                    value.as_number(),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn a_dense_number_takes_at_most_24_bytes() {
    const CELLS: i64 = 50_000;
    type Order = fn(i64) -> i64;
    let orders: [(&str, Order); 5] = [
        ("rising", |at| at),
        ("falling", |at| -at),
        ("shuffled", |at| at * 7919 % CELLS),
        ("after a stray", |at| if at == 0 { 1 << 40 } else { at }),
        ("in two places", |at| at / 2 + at % 2 * (1 << 40)),
    ];
    for (name, index) in orders {
        let meter = Meter::default();
        let mut lane = lane(false, &meter);
        (0..CELLS).for_each(|at| _ = lane.set(index(at), Value::Number(at as f64 + 0.5)));
        assert!(meter.used() <= 24 * CELLS as usize, "{name}: {} bytes", meter.used());
    }
}
