use std::io::{self, BufWriter, Write};

#[derive(Clone, Copy)]
enum Op {
    Set,
    Mov,
    Add,
    Sub,
    Mul,
    Mod,
    Jmp,
    Jlt,
    Jne,
    Out,
    End,
}

fn main() {
    let text = io::read_to_string(io::stdin()).unwrap();
    let code: Vec<(Op, usize, usize, i64)> = text
        .lines()
        .map(|l| {
            let op = match &l[..3] {
                "set" => Op::Set,
                "mov" => Op::Mov,
                "add" => Op::Add,
                "sub" => Op::Sub,
                "mul" => Op::Mul,
                "mod" => Op::Mod,
                "jmp" => Op::Jmp,
                "jlt" => Op::Jlt,
                "jne" => Op::Jne,
                "out" => Op::Out,
                "end" => Op::End,
                other => panic!("unknown instruction {other}"),
            };
            (op, l[4..5].parse().unwrap(), l[6..7].parse().unwrap(), l[8..].parse().unwrap())
        })
        .collect();
    let mut out = BufWriter::new(io::stdout().lock());
    let mut r = [0i64; 10];
    let (mut pc, mut executed) = (0, 0u64);
    loop {
        let (op, a, b, c) = code[pc];
        pc += 1;
        match op {
            Op::Set => r[a] = c,
            Op::Mov => r[a] = r[b],
            Op::Add => r[a] = r[b] + r[c as usize],
            Op::Sub => r[a] = r[b] - r[c as usize],
            Op::Mul => r[a] = r[b] * r[c as usize],
            Op::Mod => r[a] = r[b].rem_euclid(r[c as usize]),
            Op::Jmp => pc = c as usize,
            Op::Jlt => {
                if r[a] < r[b] {
                    pc = c as usize
                }
            }
            Op::Jne => {
                if r[a] != r[b] {
                    pc = c as usize
                }
            }
            Op::Out => writeln!(out, "{}", r[a]).unwrap(),
            Op::End => break,
        }
        executed += 1;
    }
    writeln!(out, "{executed} instructions").unwrap();
}
