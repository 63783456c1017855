//! A program in a file of its own: `cargo run --example included`.

static GCD: sprd::Program = sprd::include_sprd!("embedded/gcd.sprd", warnings = on);

fn main() -> Result<(), sprd::Error> {
    for (a, b) in [(84, 36), (1071, 462), (17, 5)] {
        print!("gcd({a}, {b}) = {}", GCD.run_with_input(&format!("{a}\n{b}\n"))?);
    }
    Ok(())
}
