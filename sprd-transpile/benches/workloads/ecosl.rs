//! EcoSL against mawk, and against itself on ten times the rows.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::measure::{self, Built, Cost, Invocation};
use super::targets::Target;

const ROWS: u32 = 2_000_000;

/// A name, a program, and the same job in awk.
type Job = (&'static str, &'static str, &'static str);

const SUM: Job = (
    "sum",
    r#"conout(sum(column("price")));"#,
    r#"NR > 1 { s += $5 } END { printf "%.15g\n", s }"#,
);

const LOOP: Job = (
    "loop",
    "inside = 0;
    for (y = -1.2; y < 1.2; y += 0.005)
        for (x = -2; x < 1; x += 0.005) {
            a = b = 0;
            for (n = 0; n < 100 && a * a + b * b <= 4; n += 1) { t = a * a - b * b + x; b = 2 * a * b + y; a = t; }
            if (n % 100 == 0) inside += 1;
        }
    conout(inside);",
    "BEGIN { for (y = -1.2; y < 1.2; y += 0.005)
        for (x = -2; x < 1; x += 0.005) {
            a = b = 0
            for (n = 0; n < 100 && a * a + b * b <= 4; n += 1) { t = a * a - b * b + x; b = 2 * a * b + y; a = t }
            if (n % 100 == 0) inside += 1
        }
    print inside }",
);

const SUMIF: Job = (
    "sumif",
    r#"for (k = unique(column("category"))) most = max(most, sumif(column("category"), k, column("price")));
    conout(most);"#,
    r#"NR > 1 { s[$3] += $5 } END { for (k in s) if (s[k] > most) most = s[k]; printf "%.15g\n", most }"#,
);

const UNIQUE: Job = (
    "unique",
    r#"conout(count(unique(column("id"))));"#,
    "NR > 1 && !seen[$1]++ { n++ } END { print n }",
);

/// awk has no sort, so it only finds the row that must come first.
const SORT: Job = (
    "sort",
    "sort([2..rows():1..6], 5, true); conout([2:1]);",
    "NR > 1 && $5 > most { most = $5; id = $1 } END { print id }",
);

pub fn targets() -> Vec<Target> {
    if Command::new("mawk").arg("BEGIN {}").output().is_err() {
        eprintln!("warning: EcoSL is not measured, because mawk is not installed");
        return Vec::new();
    }
    let (small, large) = (orders(ROWS / 10), orders(ROWS));
    let size = large.metadata().expect("the file was written").len() as f64;
    println!(
        "\n| EcoSL job | rows | mawk, s | interpreted, s | compiled, s | peak, MB |\n|---|--:|--:|--:|--:|--:|"
    );

    let [mawk, interpreted, compiled] = compare(SUM, &build(SUM), &large, ROWS);
    let mut targets = Vec::new();
    for (engine, cost) in [("interpreted", interpreted), ("compiled", compiled)] {
        targets.push(Target::at_most(
            format!("EcoSL sum, {engine} ÷ mawk"),
            cost.processor / mawk.processor,
            2.0,
        ));
        targets.push(Target::at_most(
            format!("EcoSL sum, {engine}: memory ÷ file"),
            cost.peak_bytes / size,
            5.0,
        ));
    }
    let [mawk, _, compiled] = compare(LOOP, &build(LOOP), &orders(0), 0);
    targets.push(Target::at_least(
        "EcoSL loop, mawk ÷ compiled",
        mawk.processor / compiled.processor,
        3.0,
    ));

    let logarithm = f64::from(ROWS).ln() / f64::from(ROWS / 10).ln();
    for (job, most) in
        [(SUM, 12.0), (SUMIF, 12.0), (UNIQUE, 12.0), (SORT, (120.0 * logarithm).floor() / 10.0)]
    {
        let built = build(job);
        if job != SUM {
            compare(job, &built, &large, ROWS);
        }
        let [few, many] = in_turns(&built.compiled, &small, &large);
        let what = format!("EcoSL {}, ten times the rows", job.0);
        targets.push(Target::at_most(
            format!("{what}: time"),
            many.processor / few.processor,
            most,
        ));
        targets.push(Target::at_most(
            format!("{what}: memory"),
            many.peak_bytes / few.peak_bytes,
            12.0,
        ));
    }
    targets
}

/// The cost of a run on each file. Ten small runs take turns with a large one, so that other load weighs on both alike.
fn in_turns(program: &Invocation, small: &Path, large: &Path) -> [Cost; 2] {
    let mean = |csv: &Path, runs: u32| {
        let costs: Vec<_> = (0..runs).map(|_| program.clone().with(csv).once(None, None)).collect();
        let processor = costs.iter().map(|cost| cost.processor).sum::<f64>() / f64::from(runs);
        Cost { processor, ..costs[0] }
    };
    let cheaper = |a: Cost, b: Cost| if a.processor <= b.processor { a } else { b };
    let rounds = (0..3).map(|_| [mean(small, 10), mean(large, 1)]);
    rounds.reduce(|[a, b], [c, d]| [cheaper(a, c), cheaper(b, d)]).expect("there are rounds")
}

/// Six columns, with an id for each row and a category for each hundred.
fn orders(rows: u32) -> PathBuf {
    let (mut text, mut rng) =
        (String::from("id,date,category,quantity,price,note\n"), fastrand::Rng::with_seed(1));
    for id in 0..rows {
        let (month, day, category) = (rng.u32(1..13), rng.u32(1..29), rng.u32(..rows / 100));
        let (quantity, price) = (rng.u32(..100), f64::from(rng.u32(..100_000)) / 100.0);
        let note = ["ok", "late", "returned"][rng.usize(..3)];
        writeln!(text, "{id},2026-{month:02}-{day:02},c{category},{quantity},{price:.2},{note}")
            .expect("a string takes any text");
    }
    measure::write(&format!("orders-{rows}.csv"), &text)
}

fn build((name, source, _): Job) -> Built {
    measure::build_file(measure::write(&format!("ecosl-{name}.ecosl"), source))
}

/// The cost of mawk, of the interpreter and of the executable. Each prints one number, and they must agree.
fn compare((name, _, awk): Job, built: &Built, csv: &Path, rows: u32) -> [Cost; 3] {
    let commands = [
        Invocation::of("mawk").with("-F,").with(awk),
        built.interpreted.clone(),
        built.compiled.clone(),
    ];
    let runs = commands.map(|command| {
        let (output, cost) = command.with(csv).best(None);
        (
            String::from_utf8_lossy(&output).trim().parse::<f64>().expect("a job prints a number"),
            cost,
        )
    });
    // mawk's sums are not compensated.
    let answers = runs.map(|(answer, _)| answer);
    assert!(
        answers.iter().all(|it| (it / answers[0] - 1.0).abs() < 1e-10),
        "{name} gave {answers:?}"
    );
    let costs = runs.map(|(_, cost)| cost);
    let [mawk, interpreted, compiled] = costs.map(|cost| cost.processor);
    let peak = costs[2].peak_bytes / 1e6;
    println!("| {name} | {rows} | {mawk:.3} | {interpreted:.3} | {compiled:.3} | {peak:.0} |");
    costs
}
