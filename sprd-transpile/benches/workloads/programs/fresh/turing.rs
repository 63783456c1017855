use std::io::{self, Read};

fn main() {
    let mut text = String::new();
    io::stdin().read_to_string(&mut text).unwrap();
    let mut lines = text.lines();
    let limit: u64 = lines.next().unwrap().parse().unwrap();
    let rules: Vec<(u8, isize, usize)> = lines
        .map(str::as_bytes)
        .map(|r| (r[0] - b'0', if r[1] == b'R' { 1 } else { -1 }, usize::from(r[2] - b'0')))
        .collect();
    let (mut tape, mut origin) = (vec![0u8; 64], 32isize);
    let (mut head, mut state, mut steps, mut ones, mut left, mut right) =
        (0isize, 0, 0, 0i64, 0, 0);
    while state < 9 && steps < limit {
        if (origin + head) as usize >= tape.len() {
            let pad = vec![0; tape.len()];
            origin += pad.len() as isize;
            tape = [&pad[..], &tape, &pad].concat();
        }
        let square = &mut tape[(origin + head) as usize];
        let (symbol, shift, next) = rules[state * 2 + usize::from(*square)];
        ones += i64::from(symbol) - i64::from(*square);
        *square = symbol;
        left = left.min(head);
        right = right.max(head);
        head += shift;
        state = next;
        steps += 1;
    }
    println!("{steps} steps, {ones} ones, from {left} to {right}");
}
