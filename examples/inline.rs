//! A program among Rust code: `cargo run --example inline`.

fn main() -> Result<(), sprd::Error> {
    let countdown = sprd::sprd! {
        warnings = on;
        V(1,0): 3                                       // the counter
        S(1,1): (0,0) <= (1,0) $ "" C "\n" +            // print it
        S(1,2): (1,0) None (1,0) $ 1 > ? <= (1,0) $ 1 - // count down while it is above 1
    };
    countdown.run()?;

    // A string carries what Rust's lexer refuses, such as `≥` and these quotes.
    let doorman = sprd::sprd!(
        r"
        I(1,0)
        V(0,0): 'come in' 'not yet' (1,0) $ 0 C 18 ≥ ?
        "
    );
    for age in ["17", "18"] {
        println!("{age}: {}", doorman.run_with_input(age)?);
    }
    Ok(())
}
