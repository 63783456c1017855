//! EcoSL against mawk, and against itself on ten times the rows.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::measure::{self, Built, Cost, Invocation};
use super::targets::Target;

const ROWS: u32 = 2_000_000;

/// The rows of the jobs that write a file, and of the loops.
const FEWER_ROWS: u32 = 500_000;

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

/// Each writes a file, which must be awk's byte for byte. The join also gets the file of categories.
const REWRITES: [Job; 3] = [
    (
        "upper case",
        r#"for (c = column("note")) c = upper(c);"#,
        "NR > 1 { $6 = toupper($6) } { print }",
    ),
    (
        "join",
        r#"[1:7] = "name";
        keys = column("category", 2); names = column("name", 2);
        for (c = column("category", 1)) [rowof(c):7] = lookup(c, keys, names);
        output([1..rowof(keys) - 2:1..7]);"#,
        "BEGIN { while ((getline < ARGV[2]) > 0) name[$1] = $2; ARGC = 2 } { print $0, name[$3] }",
    ),
    (
        "dropping duplicates",
        r#"group seen; last = 1;
        for (c = column("price")) if (countif(seen, c) == 0) {
            addcell(seen, +c);
            last += 1;
            [last:1..6] = [rowof(c):1..6];
        }
        output([1..last:1..6]);"#,
        "!seen[$5]++",
    ),
];

/// Loops that ask about a whole group in each pass.
const LOOPS: [(&str, &str); 12] = [
    ("share of the sum", r#"v = column("price"); for (c = v) x = c / sum(v);"#),
    (
        "max, min and avg",
        r#"v = column("price"); for (c = v) x = (c - avg(v)) / (max(v) - min(v));"#,
    ),
    ("a growing count", "group g; while (count(g) < rows()) addcell(g, 1);"),
    (
        "a growing countif",
        r#"group g; for (c = column("id")) if (countif(g, c) == 0) addcell(g, c);"#,
    ),
    (
        "emptying duplicates",
        r#"k = column("category"); for (c = k) if (countif(k, c) > 1) c = empty;"#,
    ),
    (
        "emptying nearly all rows",
        r#"k = column("note"); for (c = k) if (countif(k, c) > 1) [rowof(c):1..6] = empty;"#,
    ),
    ("a growing string", r#"s = ""; for (i = 1; i <= rows(); i += 1) s = s + text(i) + ",";"#),
    (
        "mid",
        r#"s = join(column("id"), "é"); for (i = 1; i <= length(s); i += 1) x = mid(s, i, 1);"#,
    ),
    ("lookup", r#"for (c = column("id")) x = lookup(c, column("id"), column("note"));"#),
    ("where", r#"for (c = column("note")) x = avg(where(column("price"), column("note"), c));"#),
    ("field", r#"for (c = column("price")) x = c * field(c, "quantity");"#),
    (EVERY_COLUMN, "for (c = [1:1..columns()]) x = column(c);"),
];

/// This one gets ten times the columns.
const EVERY_COLUMN: &str = "every column";

pub fn targets() -> Vec<Target> {
    if Command::new("mawk").arg("BEGIN {}").output().is_err() {
        eprintln!("warning: EcoSL is not measured, because mawk is not installed");
        return Vec::new();
    }
    println!(
        "\n| EcoSL job | rows | mawk, s | interpreted, s | compiled, s | peak, MB |\n|---|--:|--:|--:|--:|--:|"
    );
    let mut targets = on_a_large_file();
    let [mawk, _, compiled] = compare(LOOP, &build(LOOP), &[orders(0)], 0);
    targets.push(Target::at_least(
        "EcoSL loop, mawk ÷ compiled",
        mawk.processor / compiled.processor,
        3.0,
    ));
    targets.extend(rewrites());
    targets.extend(loops());
    targets
}

fn on_a_large_file() -> Vec<Target> {
    let small = orders(ROWS / 10);
    let large = orders(ROWS);
    let size = large.metadata().expect("the file was written").len() as f64;
    let logarithm = f64::from(ROWS).ln() / f64::from(ROWS / 10).ln();
    let mut targets = Vec::new();
    for job in [SUM, SUMIF, UNIQUE, SORT] {
        let built = build(job);
        let [mawk, interpreted, compiled] =
            compare(job, &built, std::slice::from_ref(&large), ROWS);
        if job == SUM || job == SUMIF {
            for (engine, cost) in [("interpreted", interpreted), ("compiled", compiled)] {
                let what = format!("EcoSL {}, {engine}", job.0);
                targets.push(Target::at_most(
                    format!("{what} ÷ mawk"),
                    cost.processor / mawk.processor,
                    0.65,
                ));
                targets.push(Target::at_most(
                    format!("{what}: memory ÷ file"),
                    cost.peak_bytes / size,
                    3.0,
                ));
            }
        }
        let [few, many] = in_turns(&built.compiled, &small, &large);
        let what = format!("EcoSL {}, ten times the rows", job.0);
        let most = if job == SORT { (120.0 * logarithm).floor() / 10.0 } else { 12.0 };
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

fn rewrites() -> [Target; 3] {
    let names: String =
        (0..FEWER_ROWS / 100).map(|number| format!("c{number},Name {number}\n")).collect();
    let files =
        [orders(FEWER_ROWS), measure::write("categories.csv", &format!("category,name\n{names}"))];
    REWRITES.map(|job| {
        let Built { source, compiled, interpreted, cost } = build(job);
        let [compiled, interpreted] = [compiled, interpreted].map(|it| it.with("--output=-"));
        let files = if job.0 == "join" { &files[..] } else { &files[..1] };
        let [mawk, interpreted, _] =
            compare(job, &Built { source, compiled, interpreted, cost }, files, FEWER_ROWS);
        Target::at_most(
            format!("EcoSL {}, interpreted ÷ mawk", job.0),
            interpreted.processor / mawk.processor,
            3.0,
        )
    })
}

fn loops() -> [Target; 12] {
    let tall = [FEWER_ROWS / 10, FEWER_ROWS].map(orders);
    let wide = [FEWER_ROWS / 100, FEWER_ROWS / 10].map(wide);
    LOOPS.map(|(name, source)| {
        let [small, large] = if name == EVERY_COLUMN { &wide } else { &tall };
        let run = Invocation::tool().with("run").with("-e").with(source);
        let [few, many] = in_turns(&run, small, large);
        Target::at_most(
            format!("EcoSL {name}, ten times the size: time"),
            many.processor / few.processor,
            12.0,
        )
    })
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
    let mut text = String::from("id,date,category,quantity,price,note\n");
    let mut rng = fastrand::Rng::with_seed(1);
    for id in 0..rows {
        let month = rng.u32(1..13);
        let day = rng.u32(1..29);
        let category = rng.u32(..rows / 100);
        let quantity = rng.u32(..100);
        let price = f64::from(rng.u32(..100_000)) / 100.0;
        let note = ["ok", "late", "returned"][rng.usize(..3)];
        writeln!(text, "{id},2026-{month:02}-{day:02},c{category},{quantity},{price:.2},{note}")
            .expect("a string takes any text");
    }
    measure::write(&format!("orders-{rows}.csv"), &text)
}

/// A header and ten rows.
fn wide(columns: u32) -> PathBuf {
    let row = |prefix: &str| {
        (0..columns).map(|column| format!("{prefix}{column}")).collect::<Vec<_>>().join(",") + "\n"
    };
    measure::write(&format!("wide-{columns}.csv"), &(row("h") + &row("").repeat(10)))
}

fn build((name, source, _): Job) -> Built {
    measure::build_file(measure::write(&format!("ecosl-{}.ecosl", name.replace(' ', "-")), source))
}

/// The cost of mawk, of the interpreter and of the executable, whose outputs must agree.
fn compare((name, _, awk): Job, built: &Built, files: &[PathBuf], rows: u32) -> [Cost; 3] {
    let commands = [
        Invocation::of("mawk").with("-F,").with("-vOFS=,").with(awk),
        built.interpreted.clone(),
        built.compiled.clone(),
    ];
    let runs = commands.map(|command| files.iter().fold(command, Invocation::with).best(None));
    let number = |output: &[u8]| str::from_utf8(output).ok()?.trim().parse::<f64>().ok();
    for (output, _) in &runs {
        // mawk's sums are not exact.
        let is_close = number(output)
            .zip(number(&runs[0].0))
            .is_some_and(|(a, b)| (a / b - 1.0).abs() < 1e-10);
        assert!(is_close || *output == runs[0].0, "{name} does not give mawk's output");
    }
    let costs = runs.map(|(_, cost)| cost);
    let [mawk, interpreted, compiled] = costs.map(|cost| cost.processor);
    let peak = costs[2].peak_bytes / 1e6;
    println!("| {name} | {rows} | {mawk:.3} | {interpreted:.3} | {compiled:.3} | {peak:.0} |");
    costs
}
