//! A host that steps a sheet, and changes it on the way: `cargo run --example host`.

use sprd::{Error, Limits, Program, Status};

/// Each tick is a year of a loan.
static LOAN: Program = sprd::sprd! {
    warnings = on;
    V(1,0): 0                           // balance
    V(2,0): 0                           // yearly payment
    V(3,0): (1,0) $ 0.05 *              // interest
    V(4,0): (1,0) $ (3,0) $ + (2,0) $ - // next year's balance
    S(1,1): (1,0) <= (4,0) $ 0 (4,0) $ 0 > ?
}
.with_limits(Limits::new().max_ticks(100));

fn main() -> Result<(), Error> {
    let mut sheet = LOAN.instance()?;
    sheet.set_named("balance", 10_000)?;
    sheet.set_named("yearly payment", 2_000)?;

    while sheet.step()? == Status::Running {
        let balance = f64::try_from(sheet.get_named("balance")?)?;
        println!("year {}: {balance:8.2}", sheet.ticks());
        if sheet.ticks() == 3 {
            println!("the rate falls to 2%");
            sheet.set_line("V(3,0): (1,0) $ 0.02 *")?;
        }
    }
    for cell in sheet.cells() {
        println!("{cell}");
    }
    Ok(())
}
