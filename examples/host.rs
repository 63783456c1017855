//! A host that steps a sheet, and changes it on the way: `cargo run --example host`.

use sprd::{Error, Limits, Program, Status};

const BALANCE: (i64, i64) = (1, 0);
const PAYMENT: (i64, i64) = (2, 0);

/// Each tick is a year of a loan.
static LOAN: Program = sprd::sprd! {
    V(1,0): 0                           // the balance
    V(2,0): 0                           // the yearly payment
    V(3,0): (1,0) $ 0.05 *              // the interest
    V(4,0): (1,0) $ (3,0) $ + (2,0) $ - // next year's balance
    S(1,1): (1,0) <= (4,0) $ 0 (4,0) $ 0 > ?
}
.with_limits(Limits::new().max_ticks(100));

fn main() -> Result<(), Error> {
    let mut sheet = LOAN.instance()?;
    sheet.set(BALANCE, 10_000)?;
    sheet.set(PAYMENT, 2_000)?;

    while sheet.step()? == Status::Running {
        let balance = f64::try_from(sheet.get(BALANCE)?)?;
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
