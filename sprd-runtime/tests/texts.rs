//! Long strings share and reuse their buffers. Whatever is done with one, no other changes.

extern crate fastrand;
extern crate sprd_runtime;

use sprd_runtime::limits::Budget;
use sprd_runtime::text::Text;

/// A string, and what it should be.
#[derive(Clone, Default)]
struct Pair(Text, Vec<char>);

fn piece(letters: &[char]) -> Pair {
    let len = [1, 1, 1, 2, 5, 30, 400][fastrand::usize(0..7)];
    let chars: Vec<char> = (0..len).filter_map(|_| fastrand::choice(letters).copied()).collect();
    Pair(chars.iter().collect::<String>().as_str().into(), chars)
}

fn concat(left: &Pair, right: &Pair, budget: &Budget) -> Option<Pair> {
    Some(Pair(left.0.concat(&right.0, budget).ok()?, [&left.1[..], &right.1].concat()))
}

/// The result of a random operation, unless it meets a limit.
fn derive(old: &Pair, other: &Pair, letters: &[char], budget: &Budget) -> Option<Pair> {
    let len = old.1.len();
    let slice = |from: usize, to: usize| {
        Some(Pair(old.0.slice(from..to, budget).ok()?, old.1[from..to].to_vec()))
    };
    match fastrand::u8(0..40) {
        0..=9 => concat(old, &piece(letters), budget),
        10..=19 => concat(&piece(letters), old, budget),
        20..=27 => slice(fastrand::usize(0..=len.min(40)), len),
        28..=35 => slice(0, len - fastrand::usize(0..=len.min(40))),
        36 => {
            let from = fastrand::usize(0..=len);
            slice(from, fastrand::usize(from..=len.min(from + 20)))
        }
        37 => concat(old, other, budget),
        38 => {
            let times = fastrand::usize(0..4);
            Some(Pair(old.0.repeat(times, budget).ok()?, old.1.repeat(times)))
        }
        _ => slice(len / 3, len),
    }
}

#[test]
fn acts_as_a_plain_string() {
    for seed in 0..60 {
        fastrand::seed(seed);
        let mut budget = Budget::default();
        budget.limits.string = 2000;
        budget.limits.memory = [6000, usize::MAX][fastrand::usize(0..2)];
        let letters = &['a', 'b', 'é', '█'][..fastrand::usize(2..=4)];
        let mut held = vec![Pair::default(); fastrand::usize(1..12)];
        let mut last = 0;
        for turn in 0..600 {
            let other = fastrand::usize(0..held.len());
            let old = &held[if fastrand::bool() { last } else { other }];
            let Some(new) = derive(old, &held[other], letters, &budget) else { continue };
            assert_eq!(new.0 == held[other].0, new.1 == held[other].1, "seed {seed}, turn {turn}");
            last = fastrand::usize(0..held.len());
            for pair in [&new, &held[last]] {
                assert_eq!(
                    pair.0.to_string(),
                    pair.1.iter().collect::<String>(),
                    "seed {seed}, turn {turn}"
                );
                assert_eq!(pair.0.chars(), pair.1.len(), "seed {seed}, turn {turn}");
            }
            held[last] = new;
        }
        drop(held);
        assert_eq!(budget.meter.used(), 0, "seed {seed}");
    }
}

/// A copy would take new memory, and the old would be given back in the end.
#[test]
fn a_stack_at_either_end_is_not_copied() {
    for is_at_front in [false, true] {
        let budget = Budget::default();
        let push = |stack: &Text, letter: char| {
            let top = Text::from(letter);
            if is_at_front { top.concat(stack, &budget) } else { stack.concat(&top, &budget) }
                .unwrap()
        };
        let pop = |stack: &Text| {
            let start = usize::from(is_at_front);
            stack.slice(start..start + stack.chars() - 1, &budget).unwrap()
        };
        let mut stack = Text::from("-").repeat(10_000, &budget).unwrap();
        let mut copies = 0;
        for turn in 0..1000 {
            let before = budget.meter.used();
            // A program works out each state that may come next, and stores one.
            let next = [push(&stack, 'a'), push(&stack, 'b'), push(&pop(&stack), 'c'), pop(&stack)];
            copies += usize::from(budget.meter.used() > before);
            stack = next[turn * turn / 7 % 4].clone();
        }
        assert!(copies < 20, "{} copies", copies);
    }
}
