use std::io::{self, BufWriter, Write};

fn main() {
    let text = io::read_to_string(io::stdin()).unwrap();
    let v: Vec<usize> =
        text.split(|c: char| !c.is_ascii_digit()).filter_map(|s| s.parse().ok()).collect();
    let (w, h, specks) = (v[0], v[1], v[2]);
    let mut seed = 987654321u64;
    let mut random = || {
        seed = seed * 48271 % 2147483647;
        seed as usize
    };
    let mut pane = vec![b' '; w * h];
    pane[h / 2 * w + w / 2] = b'@';
    let mut steps = 0u64;
    for frozen in 0..specks {
        let (mut x, mut y) = loop {
            let r = random();
            let (x, y) = (r % w, r / w % h);
            if pane[y * w + x] == b' ' {
                break (x, y);
            }
        };
        loop {
            steps += 1;
            let (nx, ny) = match random() % 4 {
                0 => (if x + 1 == w { 0 } else { x + 1 }, y),
                1 => (x, if y + 1 == h { 0 } else { y + 1 }),
                2 => (if x == 0 { w - 1 } else { x - 1 }, y),
                _ => (x, if y == 0 { h - 1 } else { y - 1 }),
            };
            if pane[ny * w + nx] != b' ' {
                break;
            }
            (x, y) = (nx, ny);
        }
        pane[y * w + x] = b".:+*#"[frozen * 5 / specks];
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for row in pane.chunks(w) {
        out.write_all(row).unwrap();
        out.write_all(b"|\n").unwrap();
    }
    writeln!(out, "{steps} steps").unwrap();
}
