use std::io::{self, Read};

fn main() {
    let mut text = String::new();
    io::stdin().read_to_string(&mut text).unwrap();
    const FAR: u32 = 1 << 30;
    let mut lines = text.lines();
    let n: usize = lines.next().unwrap().parse().unwrap();
    let mut dist = vec![vec![FAR; n]; n];
    for line in lines {
        let f: Vec<usize> = line.split(' ').map(|w| w.parse().unwrap()).collect();
        dist[f[0]][f[1]] = dist[f[0]][f[1]].min(f[2] as u32);
    }
    for k in 0..n {
        let from_k = dist[k].clone();
        for row in &mut dist {
            let to_k = row[k];
            for (d, rest) in row.iter_mut().zip(&from_k) {
                *d = (*d).min(to_k + rest);
            }
        }
    }
    let (mut pairs, mut sum, mut longest) = (0, 0u64, 0);
    for (i, row) in dist.iter().enumerate() {
        for (j, &d) in row.iter().enumerate() {
            if i != j && d < FAR {
                pairs += 1;
                sum += u64::from(d);
                longest = longest.max(d);
            }
        }
    }
    println!("{pairs} pairs, total {sum}, longest {longest}");
}
