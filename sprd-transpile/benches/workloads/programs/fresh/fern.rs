use std::io::{self, Read};

fn main() {
    let mut text = String::new();
    io::stdin().read_to_string(&mut text).unwrap();
    let args: Vec<u64> = text.lines().map(|l| l.parse().unwrap()).collect();
    let (points, mut seed) = (args[0], args[1]);
    let mut visits = [[0u64; 60]; 40];
    let (mut x, mut y) = (0.0f64, 0.0f64);
    // The first two points are both the origin; each later one comes from a random map.
    for n in 0..points {
        visits[((10.0 - y) * 3.9) as usize][((x + 3.0) * 10.0) as usize] += 1;
        if n > 0 {
            seed = seed * 48271 % 2147483647;
            (x, y) = match seed % 100 {
                0 => (0.0, y * 0.16),
                1..=85 => (x * 0.85 + y * 0.04, x * -0.04 + y * 0.85 + 1.6),
                86..=92 => (x * 0.2 - y * 0.26, x * 0.23 + y * 0.22 + 1.6),
                _ => (x * -0.15 + y * 0.28, x * 0.26 + y * 0.24 + 0.44),
            };
        }
    }
    for row in visits {
        let level = |v: u64| {
            usize::from(v > 0) + usize::from(v * 1000 > points) + usize::from(v * 300 > points)
        };
        println!("{}", row.iter().map(|&v| b" .*#"[level(v)] as char).collect::<String>());
    }
}
